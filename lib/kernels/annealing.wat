;; Simulated annealing of an elimination tree of up to 511 variables, by rotations.
;; lib/decomposition/annealing.ts lays out the tree and says what a rotation is.
;;
;; Node i is the record at 192 i, and its bit in a set is i. Node 0 is the parent of the root.
;;     0  set: the separator       128  f64: tuples of the separator   152  next sibling
;;    64  set: the neighbours      136  f64: size of the domain        156  the cell that points here
;;   144  parent                   148  first child                    160, 164  byte and mask of its bit
;; The separator of node 0 is scratch.
(module
  (import "env" "memory" (memory 2))

  ;; Takes `node` out of its list, and makes it the first child of `parent`.
  (func $move (export "move") (param $node i32) (param $parent i32)
    (local $next i32) (local $link i32)
    (i32.store (local.tee $link (i32.load offset=156 (local.get $node)))
      (local.tee $next (i32.load offset=152 (local.get $node))))
    (i32.store offset=156 (local.get $next) (local.get $link))
    (i32.store offset=144 (local.get $node) (local.get $parent))
    (i32.store offset=152 (local.get $node) (local.tee $next (i32.load offset=148 (local.get $parent))))
    (i32.store offset=156 (local.get $next) (i32.add (local.get $node) (i32.const 152)))
    (i32.store offset=156 (local.get $node) (i32.add (local.get $parent) (i32.const 148)))
    (i32.store offset=148 (local.get $parent) (local.get $node)))

  ;; Puts `x` above its parent, unless that takes their buckets past `tolerance` times their size.
  (func $rotate (param $x i32) (param $tolerance f64) (result i32)
    (local $parent i32) (local $child i32) (local $next i32) (local $byte i32) (local $mask i32)
    (local $words i32) (local $word i32) (local $bits i64) (local $lost f64) (local $lowered f64)
    (local $cells f64) (local $size f64)
    (local $v0 v128) (local $v1 v128) (local $v2 v128) (local $v3 v128)
    (local.set $parent (i32.load offset=144 (local.get $x)))
    (local.set $byte (i32.load offset=160 (local.get $parent)))
    (local.set $mask (i32.load offset=164 (local.get $parent)))

    ;; What the parent would be joined to if it went first.
    (local.set $v0 (v128.load offset=64 (local.get $parent)))
    (local.set $v1 (v128.load offset=80 (local.get $parent)))
    (local.set $v2 (v128.load offset=96 (local.get $parent)))
    (local.set $v3 (v128.load offset=112 (local.get $parent)))
    (local.set $child (i32.load offset=148 (local.get $parent)))
    (loop $siblings
      (if (i32.ne (local.get $child) (local.get $x)) (then
        (local.set $v0 (v128.or (local.get $v0) (v128.load offset=0 (local.get $child))))
        (local.set $v1 (v128.or (local.get $v1) (v128.load offset=16 (local.get $child))))
        (local.set $v2 (v128.or (local.get $v2) (v128.load offset=32 (local.get $child))))
        (local.set $v3 (v128.or (local.get $v3) (v128.load offset=48 (local.get $child))))))
      (br_if $siblings (local.tee $child (i32.load offset=152 (local.get $child)))))
    (if (local.tee $child (i32.load offset=148 (local.get $x))) (then
      (loop $children
        (if (i32.and (local.get $mask) (i32.load8_u (i32.add (local.get $child) (local.get $byte)))) (then
          (local.set $v0 (v128.or (local.get $v0) (v128.load offset=0 (local.get $child))))
          (local.set $v1 (v128.or (local.get $v1) (v128.load offset=16 (local.get $child))))
          (local.set $v2 (v128.or (local.get $v2) (v128.load offset=32 (local.get $child))))
          (local.set $v3 (v128.or (local.get $v3) (v128.load offset=48 (local.get $child))))))
        (br_if $children (local.tee $child (i32.load offset=152 (local.get $child)))))))

    ;; The rest of its separator is lost to it. Each bit of `words` says that 8 bytes hold some.
    (v128.store offset=0 (i32.const 0)
      (local.tee $v0 (v128.andnot (v128.load offset=0 (local.get $parent)) (local.get $v0))))
    (local.set $words (i32.or (local.get $words)
      (i32.shl (i64x2.bitmask (i64x2.ne (local.get $v0) (v128.const i64x2 0 0))) (i32.const 0))))
    (v128.store offset=16 (i32.const 0)
      (local.tee $v1 (v128.andnot (v128.load offset=16 (local.get $parent)) (local.get $v1))))
    (local.set $words (i32.or (local.get $words)
      (i32.shl (i64x2.bitmask (i64x2.ne (local.get $v1) (v128.const i64x2 0 0))) (i32.const 2))))
    (v128.store offset=32 (i32.const 0)
      (local.tee $v2 (v128.andnot (v128.load offset=32 (local.get $parent)) (local.get $v2))))
    (local.set $words (i32.or (local.get $words)
      (i32.shl (i64x2.bitmask (i64x2.ne (local.get $v2) (v128.const i64x2 0 0))) (i32.const 4))))
    (v128.store offset=48 (i32.const 0)
      (local.tee $v3 (v128.andnot (v128.load offset=48 (local.get $parent)) (local.get $v3))))
    (local.set $words (i32.or (local.get $words)
      (i32.shl (i64x2.bitmask (i64x2.ne (local.get $v3) (v128.const i64x2 0 0))) (i32.const 6))))
    (local.set $lost (f64.const 1))
    (if (local.get $words) (then
      (loop $eachWord
        (local.set $bits (i64.load (local.tee $word (i32.shl (i32.ctz (local.get $words)) (i32.const 3)))))
        (loop $eachBit
          (local.set $lost (f64.mul (local.get $lost) (f64.load offset=136 (i32.mul (i32.const 192)
            (i32.add (i32.shl (local.get $word) (i32.const 3)) (i32.wrap_i64 (i64.ctz (local.get $bits))))))))
          (br_if $eachBit (i64.ne (i64.const 0)
            (local.tee $bits (i64.and (local.get $bits) (i64.sub (local.get $bits) (i64.const 1)))))))
        (br_if $eachWord
          (local.tee $words (i32.and (local.get $words) (i32.sub (local.get $words) (i32.const 1))))))))

    (local.set $cells (f64.load offset=128 (local.get $parent)))
    (local.set $size (f64.load offset=136 (local.get $x)))
    (local.set $lowered (f64.div (f64.mul (local.get $cells) (local.get $size)) (local.get $lost)))
    (if (f64.gt
      (f64.add (f64.mul (local.get $cells) (local.get $size))
        (f64.mul (local.get $lowered) (f64.load offset=136 (local.get $parent))))
      (f64.mul (local.get $tolerance)
        (f64.add (f64.mul (f64.load offset=128 (local.get $x)) (local.get $size))
          (f64.mul (local.get $cells) (f64.load offset=136 (local.get $parent))))))
      (then (return (i32.const 0))))

    (f64.store offset=128 (local.get $x) (local.get $cells))
    (f64.store offset=128 (local.get $parent) (local.get $lowered))
    (v128.store offset=0 (local.get $x) (v128.load offset=0 (local.get $parent)))
    (v128.store offset=0 (local.get $parent) (v128.xor (v128.load offset=0 (local.get $x)) (local.get $v0)))
    (v128.store offset=16 (local.get $x) (v128.load offset=16 (local.get $parent)))
    (v128.store offset=16 (local.get $parent) (v128.xor (v128.load offset=16 (local.get $x)) (local.get $v1)))
    (v128.store offset=32 (local.get $x) (v128.load offset=32 (local.get $parent)))
    (v128.store offset=32 (local.get $parent) (v128.xor (v128.load offset=32 (local.get $x)) (local.get $v2)))
    (v128.store offset=48 (local.get $x) (v128.load offset=48 (local.get $parent)))
    (v128.store offset=48 (local.get $parent) (v128.xor (v128.load offset=48 (local.get $x)) (local.get $v3)))
    (i32.store8 (local.tee $word (i32.add (local.get $parent) (i32.load offset=160 (local.get $x))))
      (i32.or (i32.load8_u (local.get $word)) (i32.load offset=164 (local.get $x))))
    (if (local.tee $child (i32.load offset=148 (local.get $x))) (then
      (loop $children
        (local.set $next (i32.load offset=152 (local.get $child)))
        (if (i32.and (local.get $mask) (i32.load8_u (i32.add (local.get $child) (local.get $byte))))
          (then (call $move (local.get $child) (local.get $parent))))
        (br_if $children (local.tee $child (local.get $next))))))
    (call $move (local.get $x) (i32.load offset=144 (local.get $parent)))
    (call $move (local.get $parent) (local.get $x))
    (i32.const 1))

  ;; 0 for a leaf.
  (func $heaviestChild (param $x i32) (result i32)
    (local $best i32) (local $child i32)
    (if (local.tee $best (local.tee $child (i32.load offset=148 (local.get $x)))) (then
      (loop $children
        (local.set $best (select (local.get $child) (local.get $best)
          (f64.gt (f64.load offset=128 (local.get $child)) (f64.load offset=128 (local.get $best)))))
        (br_if $children (local.tee $child (i32.load offset=152 (local.get $child)))))))
    (local.get $best))

  ;; Tries at least `steps` rotations among the nodes 1 to `count`, in runs that carry one node up or
  ;; down. One that multiplies its buckets by r has odds of about r to the power -1 / `temperature`.
  (func (export "shake")
    (param $count i32) (param $steps i32) (param $temperature f32) (param $seed i32)
    (local $random i64) (local $x i32) (local $other i32) (local $left i32) (local $up i32)
    (local $tolerance f64)
    (local.set $random (i64.extend_i32_u (local.get $seed)))
    (loop $runs
      ;; The heaviest of four, since the large buckets are the ones that count.
      (local.set $x (i32.const 0))
      (local.set $left (i32.const 4))
      (loop $draws
        (local.set $random (i64.add (i64.mul (local.get $random) (i64.const 6364136223846793005)) (i64.const 1)))
        (local.set $other (i32.mul (i32.const 192) (i32.add (i32.const 1) (i32.wrap_i64 (i64.shr_u
          (i64.mul (i64.shr_u (local.get $random) (i64.const 32)) (i64.extend_i32_u (local.get $count)))
          (i64.const 32))))))
        (local.set $x (select (local.get $other) (local.get $x)
          (f64.gt (f64.load offset=128 (local.get $other)) (f64.load offset=128 (local.get $x)))))
        (br_if $draws (local.tee $left (i32.sub (local.get $left) (i32.const 1)))))
      ;; A run has up to 64 rotations.
      (local.set $left (i32.wrap_i64 (i64.shr_u (local.get $random) (i64.const 20))))
      (local.set $up (i32.and (local.get $left) (i32.const 2048)))
      (local.set $left (i32.add (i32.const 1) (i32.and (local.get $left) (i32.const 63))))
      (block $stopped
        (loop $rotations
          (local.set $steps (i32.sub (local.get $steps) (i32.const 1)))
          (local.set $other (if (result i32) (local.get $up)
            (then (local.get $x)) (else (call $heaviestChild (local.get $x)))))
          (br_if $stopped (i32.eqz (i32.load offset=144 (local.get $other))))
          (local.set $random (i64.add (i64.mul (local.get $random) (i64.const 6364136223846793005)) (i64.const 1)))
          ;; The bits of a float are close to its logarithm, so this is u to the power -temperature.
          (local.set $tolerance (f64.promote_f32 (f32.reinterpret_i32 (i32.add (i32.const 0x3f800008)
            (i32.trunc_sat_f32_s (f32.mul (local.get $temperature) (f32.convert_i32_s (i32.sub (i32.const 0x4b800000)
              (i32.reinterpret_f32 (f32.convert_i32_s (i32.or (i32.const 1)
                (i32.wrap_i64 (i64.shr_u (local.get $random) (i64.const 40))))))))))))))
          (br_if $stopped (i32.eqz (call $rotate (local.get $other) (local.get $tolerance))))
          (br_if $rotations (local.tee $left (i32.sub (local.get $left) (i32.const 1))))))
      (br_if $runs (i32.gt_s (local.get $steps) (i32.const 0))))))
