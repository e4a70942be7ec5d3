;; Adds tables and eliminates variables from the sum in one pass, a block of cells at a time.
;; lib/decomposition/contraction.ts lays out the job. Blocks are padded to a multiple of 8 cells.
;;
;; A dimension is 8 bytes: size, counter.
;; An input is a record: address, kind (0 the same for the whole block, 1 consecutive cells, else
;; the address of a map of byte offsets, plus 1 for $gatherPairs or 2 for $gatherTwice), then a
;; stride in bytes for each dimension.
(module
  (import "env" "memory" (memory 1))

  ;; out = a + b + scalar
  (func $sum (param $out i32) (param $end i32) (param $a i32) (param $b i32)
    (param $scalars v128)
    (loop $cells
      (v128.store offset=0 (local.get $out) (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=0 (local.get $a)) (v128.load offset=0 (local.get $b)))))
      (v128.store offset=16 (local.get $out) (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=16 (local.get $a)) (v128.load offset=16 (local.get $b)))))
      (v128.store offset=32 (local.get $out) (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=32 (local.get $a)) (v128.load offset=32 (local.get $b)))))
      (v128.store offset=48 (local.get $out) (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=48 (local.get $a)) (v128.load offset=48 (local.get $b)))))
      (local.set $a (i32.add (local.get $a) (i32.const 64)))
      (local.set $b (i32.add (local.get $b) (i32.const 64)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 64))) (local.get $end)))))

  ;; out = min(out, a + b + scalar)
  (func $minimum (param $out i32) (param $end i32) (param $a i32) (param $b i32)
    (param $scalars v128)
    (loop $cells
      (v128.store offset=0 (local.get $out) (f64x2.pmin (v128.load offset=0 (local.get $out))
        (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=0 (local.get $a)) (v128.load offset=0 (local.get $b))))))
      (v128.store offset=16 (local.get $out) (f64x2.pmin (v128.load offset=16 (local.get $out))
        (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=16 (local.get $a)) (v128.load offset=16 (local.get $b))))))
      (v128.store offset=32 (local.get $out) (f64x2.pmin (v128.load offset=32 (local.get $out))
        (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=32 (local.get $a)) (v128.load offset=32 (local.get $b))))))
      (v128.store offset=48 (local.get $out) (f64x2.pmin (v128.load offset=48 (local.get $out))
        (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=48 (local.get $a)) (v128.load offset=48 (local.get $b))))))
      (local.set $a (i32.add (local.get $a) (i32.const 64)))
      (local.set $b (i32.add (local.get $b) (i32.const 64)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 64))) (local.get $end)))))

  ;; out = min(heldA + heldB + heldScalar, a + b + scalar), with a bit for each cell that takes the second.
  (func $choose (param $out i32) (param $end i32) (param $a i32) (param $b i32) (param $scalars v128)
    (param $heldA i32) (param $heldB i32) (param $heldScalars v128) (param $bits i32)
    (local $old v128) (local $new v128)
    (local $drop0 v128) (local $drop1 v128) (local $drop2 v128) (local $drop3 v128)
    (loop $cells
      (local.set $old (f64x2.add (local.get $heldScalars) (f64x2.add
        (v128.load offset=0 (local.get $heldA)) (v128.load offset=0 (local.get $heldB)))))
      (local.set $new (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=0 (local.get $a)) (v128.load offset=0 (local.get $b)))))
      (v128.store offset=0 (local.get $out) (f64x2.pmin (local.get $old) (local.get $new)))
      (local.set $drop0 (f64x2.lt (local.get $new) (local.get $old)))
      (local.set $old (f64x2.add (local.get $heldScalars) (f64x2.add
        (v128.load offset=16 (local.get $heldA)) (v128.load offset=16 (local.get $heldB)))))
      (local.set $new (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=16 (local.get $a)) (v128.load offset=16 (local.get $b)))))
      (v128.store offset=16 (local.get $out) (f64x2.pmin (local.get $old) (local.get $new)))
      (local.set $drop1 (f64x2.lt (local.get $new) (local.get $old)))
      (local.set $old (f64x2.add (local.get $heldScalars) (f64x2.add
        (v128.load offset=32 (local.get $heldA)) (v128.load offset=32 (local.get $heldB)))))
      (local.set $new (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=32 (local.get $a)) (v128.load offset=32 (local.get $b)))))
      (v128.store offset=32 (local.get $out) (f64x2.pmin (local.get $old) (local.get $new)))
      (local.set $drop2 (f64x2.lt (local.get $new) (local.get $old)))
      (local.set $old (f64x2.add (local.get $heldScalars) (f64x2.add
        (v128.load offset=48 (local.get $heldA)) (v128.load offset=48 (local.get $heldB)))))
      (local.set $new (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=48 (local.get $a)) (v128.load offset=48 (local.get $b)))))
      (v128.store offset=48 (local.get $out) (f64x2.pmin (local.get $old) (local.get $new)))
      (local.set $drop3 (f64x2.lt (local.get $new) (local.get $old)))
      (i32.store8 (local.get $bits) (i16x8.bitmask (i16x8.narrow_i32x4_s
        (i16x8.narrow_i32x4_s (local.get $drop0) (local.get $drop1))
        (i16x8.narrow_i32x4_s (local.get $drop2) (local.get $drop3)))))
      (local.set $bits (i32.add (local.get $bits) (i32.const 1)))
      (local.set $a (i32.add (local.get $a) (i32.const 64)))
      (local.set $b (i32.add (local.get $b) (i32.const 64)))
      (local.set $heldA (i32.add (local.get $heldA) (i32.const 64)))
      (local.set $heldB (i32.add (local.get $heldB) (i32.const 64)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 64))) (local.get $end)))))

  ;; out = -T ln(exp(-out / T) + exp(-(a + b + scalar) / T)), within 1e-13 T before rounding.
  ;; With t the distance between the two over T, that is their minimum less T ln(1 + exp(-t)).
  ;; The memory starts with the constants, each twice: see SOFT_MINIMUM_CONSTANTS.
  (func $softMinimum (param $out i32) (param $end i32) (param $a i32) (param $b i32)
    (param $scalars v128) (param $temperature v128) (param $coldness v128)
    (local $old v128) (local $new v128) (local $t v128) (local $k v128) (local $r v128)
    (local $s v128) (local $p v128)
    (loop $cells
      (local.set $old (v128.load (local.get $out)))
      (local.set $new (f64x2.add (local.get $scalars) (f64x2.add
        (v128.load offset=0 (local.get $a)) (v128.load offset=0 (local.get $b)))))
      ;; Two infinities give NaN, which pmin drops when it comes second.
      (local.set $t (f64x2.pmin (v128.load (i32.const 0)) (f64x2.mul (local.get $coldness)
        (f64x2.abs (f64x2.sub (local.get $old) (local.get $new))))))
      ;; exp(-t) = exp(r) / 2^k, where k is left in the low bits of a large number.
      (local.set $k (f64x2.add (v128.load (i32.const 16))
        (f64x2.mul (local.get $t) (v128.load (i32.const 32)))))
      (local.set $r (f64x2.sub (f64x2.mul (v128.load (i32.const 48))
        (f64x2.sub (local.get $k) (v128.load (i32.const 16)))) (local.get $t)))
      (local.set $s (f64x2.mul (local.get $r) (local.get $r)))
      ;; exp(r) = (even + odd) / (even - odd), the Pade approximant of degree 5.
      (local.set $p (f64x2.add (v128.load (i32.const 64)) (f64x2.mul (local.get $s)
        (f64x2.add (v128.load (i32.const 80)) (f64x2.mul (local.get $s) (v128.load (i32.const 96)))))))
      (local.set $r (f64x2.mul (local.get $r) (f64x2.add (v128.load (i32.const 112))
        (f64x2.mul (local.get $s) (f64x2.add (v128.load (i32.const 128)) (local.get $s))))))
      (local.set $t (i64x2.sub (f64x2.add (local.get $p) (local.get $r))
        (i64x2.shl (local.get $k) (i32.const 52))))
      (local.set $p (f64x2.sub (local.get $p) (local.get $r)))
      ;; With exp(-t) now t / p, ln(1 + t / p) = ln(2) / 2 + 2 atanh(r) for this r below 0.18.
      (local.set $r (f64x2.div
        (f64x2.add (local.get $t) (f64x2.mul (local.get $p) (v128.load (i32.const 144))))
        (f64x2.add (local.get $t) (f64x2.mul (local.get $p) (v128.load (i32.const 160))))))
      (local.set $s (f64x2.mul (local.get $r) (local.get $r)))
      (local.set $k (f64x2.mul (local.get $s) (local.get $s)))
      (local.set $p (f64x2.add
        (f64x2.add
          (f64x2.add (v128.load (i32.const 176)) (f64x2.mul (local.get $s) (v128.load (i32.const 192))))
          (f64x2.mul (local.get $k)
            (f64x2.add (v128.load (i32.const 208)) (f64x2.mul (local.get $s) (v128.load (i32.const 224))))))
        (f64x2.mul (f64x2.mul (local.get $k) (local.get $k)) (f64x2.add
          (f64x2.add (v128.load (i32.const 240)) (f64x2.mul (local.get $s) (v128.load (i32.const 256))))
          (f64x2.mul (local.get $k)
            (f64x2.add (v128.load (i32.const 272)) (f64x2.mul (local.get $s) (v128.load (i32.const 288)))))))))
      (v128.store (local.get $out) (f64x2.sub (f64x2.pmin (local.get $old) (local.get $new))
        (f64x2.mul (local.get $temperature)
          (f64x2.add (v128.load (i32.const 304)) (f64x2.mul (local.get $r) (local.get $p))))))
      (local.set $a (i32.add (local.get $a) (i32.const 16)))
      (local.set $b (i32.add (local.get $b) (i32.const 16)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 16))) (local.get $end)))))

  ;; out = a + the cells of a table that a map picks
  (func $gather (param $out i32) (param $end i32) (param $a i32) (param $table i32) (param $map i32)
    (loop $cells
      (v128.store offset=0 (local.get $out) (f64x2.add (v128.load offset=0 (local.get $a))
        (v128.load64_lane 1 (i32.add (local.get $table) (i32.load offset=4 (local.get $map)))
          (v128.load64_zero (i32.add (local.get $table) (i32.load offset=0 (local.get $map)))))))
      (v128.store offset=16 (local.get $out) (f64x2.add (v128.load offset=16 (local.get $a))
        (v128.load64_lane 1 (i32.add (local.get $table) (i32.load offset=12 (local.get $map)))
          (v128.load64_zero (i32.add (local.get $table) (i32.load offset=8 (local.get $map)))))))
      (v128.store offset=32 (local.get $out) (f64x2.add (v128.load offset=32 (local.get $a))
        (v128.load64_lane 1 (i32.add (local.get $table) (i32.load offset=20 (local.get $map)))
          (v128.load64_zero (i32.add (local.get $table) (i32.load offset=16 (local.get $map)))))))
      (v128.store offset=48 (local.get $out) (f64x2.add (v128.load offset=48 (local.get $a))
        (v128.load64_lane 1 (i32.add (local.get $table) (i32.load offset=28 (local.get $map)))
          (v128.load64_zero (i32.add (local.get $table) (i32.load offset=24 (local.get $map)))))))
      (local.set $a (i32.add (local.get $a) (i32.const 64)))
      (local.set $map (i32.add (local.get $map) (i32.const 32)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 64))) (local.get $end)))))

  ;; The same where the map picks two consecutive cells at a time.
  (func $gatherPairs (param $out i32) (param $end i32) (param $a i32) (param $table i32) (param $map i32)
    (loop $cells
      (v128.store offset=0 (local.get $out) (f64x2.add (v128.load offset=0 (local.get $a))
        (v128.load (i32.add (local.get $table) (i32.load offset=0 (local.get $map))))))
      (v128.store offset=16 (local.get $out) (f64x2.add (v128.load offset=16 (local.get $a))
        (v128.load (i32.add (local.get $table) (i32.load offset=8 (local.get $map))))))
      (v128.store offset=32 (local.get $out) (f64x2.add (v128.load offset=32 (local.get $a))
        (v128.load (i32.add (local.get $table) (i32.load offset=16 (local.get $map))))))
      (v128.store offset=48 (local.get $out) (f64x2.add (v128.load offset=48 (local.get $a))
        (v128.load (i32.add (local.get $table) (i32.load offset=24 (local.get $map))))))
      (local.set $a (i32.add (local.get $a) (i32.const 64)))
      (local.set $map (i32.add (local.get $map) (i32.const 32)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 64))) (local.get $end)))))

  ;; The same where the map picks each cell twice in a row.
  (func $gatherTwice (param $out i32) (param $end i32) (param $a i32) (param $table i32) (param $map i32)
    (loop $cells
      (v128.store offset=0 (local.get $out) (f64x2.add (v128.load offset=0 (local.get $a))
        (v128.load64_splat (i32.add (local.get $table) (i32.load offset=0 (local.get $map))))))
      (v128.store offset=16 (local.get $out) (f64x2.add (v128.load offset=16 (local.get $a))
        (v128.load64_splat (i32.add (local.get $table) (i32.load offset=8 (local.get $map))))))
      (v128.store offset=32 (local.get $out) (f64x2.add (v128.load offset=32 (local.get $a))
        (v128.load64_splat (i32.add (local.get $table) (i32.load offset=16 (local.get $map))))))
      (v128.store offset=48 (local.get $out) (f64x2.add (v128.load offset=48 (local.get $a))
        (v128.load64_splat (i32.add (local.get $table) (i32.load offset=24 (local.get $map))))))
      (local.set $a (i32.add (local.get $a) (i32.const 64)))
      (local.set $map (i32.add (local.get $map) (i32.const 32)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 64))) (local.get $end)))))

  ;; Puts one more variable in front of the first `length` entries of a map.
  (func (export "extendMap") (param $map i32) (param $length i32) (param $size i32) (param $stride i32)
    (local $to i32) (local $end i32)
    (local.set $to (i32.add (local.get $map) (i32.shl (local.get $length) (i32.const 2))))
    (local.set $end (i32.add (local.get $map)
      (i32.shl (i32.mul (local.get $length) (local.get $size)) (i32.const 2))))
    (loop $entries
      (i32.store (local.get $to) (i32.add (i32.load (local.get $map)) (local.get $stride)))
      (local.set $map (i32.add (local.get $map) (i32.const 4)))
      (br_if $entries (i32.lt_u
        (local.tee $to (i32.add (local.get $to) (i32.const 4))) (local.get $end))))
    (v128.store (local.get $end) (v128.const i64x2 0 0))
    (v128.store offset=16 (local.get $end) (v128.const i64x2 0 0)))

  ;; Moves to the next tuple of the dimensions, the first changing fastest.
  (func $advance (param $dimension i32) (param $inputs i32) (param $inputsEnd i32) (param $record i32)
    (local $column i32) (local $counter i32) (local $move i32) (local $input i32)
    (local.set $column (i32.const 8))
    (loop $carry
      (if (i32.eq (local.get $column) (local.get $record)) (then (return)))
      (local.set $counter (i32.add (i32.load offset=4 (local.get $dimension)) (i32.const 1)))
      (local.set $move (i32.const 1))
      (if (i32.eq (local.get $counter) (i32.load (local.get $dimension))) (then
        (local.set $move (i32.sub (i32.const 1) (local.get $counter)))
        (local.set $counter (i32.const 0))))
      (i32.store offset=4 (local.get $dimension) (local.get $counter))
      (local.set $input (local.get $inputs))
      (loop $each
        (i32.store (local.get $input) (i32.add (i32.load (local.get $input))
          (i32.mul (local.get $move) (i32.load (i32.add (local.get $input) (local.get $column))))))
        (br_if $each (i32.lt_u
          (local.tee $input (i32.add (local.get $input) (local.get $record))) (local.get $inputsEnd))))
      (local.set $dimension (i32.add (local.get $dimension) (i32.const 8)))
      (local.set $column (i32.add (local.get $column) (i32.const 4)))
      (br_if $carry (i32.eqz (local.get $counter)))))

  ;; Does the steps from `step` to `stop`. Each block of the output takes `folds` of them, one for
  ;; each tuple of the eliminated variables. The choices are kept if `bits` is not 0.
  (func (export "contract")
    (param $step i32) (param $stop i32) (param $folds i32) (param $blockBytes i32)
    (param $dimensions i32) (param $inputs i32) (param $inputsEnd i32) (param $record i32)
    (param $zeros i32) (param $partial i32) (param $output i32) (param $bits i32)
    (param $temperature f64)
    (local $padded i32) (local $block i32) (local $fold i32) (local $input i32) (local $kind i32)
    (local $table i32) (local $a i32) (local $b i32) (local $end i32) (local $sumsEnd i32)
    (local $scalar f64) (local $scalars v128) (local $sums i32)
    (local $heldA i32) (local $heldB i32) (local $heldScalars v128)
    (local.set $padded (i32.and (i32.add (local.get $blockBytes) (i32.const 63)) (i32.const -64)))
    (local.set $block (i32.div_u (local.get $step) (local.get $folds)))
    (local.set $fold (i32.rem_u (local.get $step) (local.get $folds)))
    (local.set $output (i32.add (local.get $output) (i32.mul (local.get $block) (local.get $blockBytes))))
    (local.set $heldA (local.get $output))
    (local.set $heldB (local.get $zeros))
    (loop $steps
      (local.set $sums (select (local.get $partial) (local.get $output) (local.get $fold)))
      (local.set $sumsEnd (i32.add (local.get $sums) (local.get $padded)))
      ;; Reduce the inputs to two runs of cells and a scalar.
      (local.set $a (local.tee $b (local.get $zeros)))
      (local.set $scalar (f64.const 0))
      (local.set $input (local.get $inputs))
      (loop $each
        (local.set $table (i32.load (local.get $input)))
        (local.set $kind (i32.load offset=4 (local.get $input)))
        (block $taken
          (if (i32.eqz (local.get $kind)) (then
            (local.set $scalar (f64.add (local.get $scalar) (f64.load (local.get $table))))
            (br $taken)))
          (if (i32.ne (local.get $kind) (i32.const 1)) (then
            (block $gathered
              (block $twice
                (block $pairs
                  (block $single
                    (br_table $single $pairs $twice (i32.and (local.get $kind) (i32.const 3))))
                  (call $gather (local.get $sums) (local.get $sumsEnd) (local.get $a)
                    (local.get $table) (local.get $kind))
                  (br $gathered))
                (call $gatherPairs (local.get $sums) (local.get $sumsEnd) (local.get $a)
                  (local.get $table) (i32.sub (local.get $kind) (i32.const 1)))
                (br $gathered))
              (call $gatherTwice (local.get $sums) (local.get $sumsEnd) (local.get $a)
                (local.get $table) (i32.sub (local.get $kind) (i32.const 2))))
            (local.set $a (local.get $sums))
            (br $taken)))
          (if (i32.eq (local.get $b) (local.get $zeros)) (then
            (local.set $b (local.get $table))
            (br $taken)))
          (if (i32.eq (local.get $a) (local.get $zeros)) (then
            (local.set $a (local.get $table))
            (br $taken)))
          (call $sum (local.get $sums) (local.get $sumsEnd) (local.get $a) (local.get $table)
            (v128.const i64x2 0 0))
          (local.set $a (local.get $sums)))
        (br_if $each (i32.lt_u
          (local.tee $input (i32.add (local.get $input) (local.get $record))) (local.get $inputsEnd))))

      (local.set $end (i32.add (local.get $output) (local.get $padded)))
      (local.set $scalars (f64x2.splat (local.get $scalar)))
      (block $folded
        (if (i32.eqz (local.get $fold)) (then
          ;; A choice adds up the first step of a block along with the second, which saves a pass.
          (if (i32.and (i32.ne (local.get $bits) (i32.const 0)) (i32.and
            (i32.gt_u (local.get $folds) (i32.const 1))
            (i32.ne (i32.add (local.get $step) (i32.const 1)) (local.get $stop)))) (then
            (local.set $heldA (local.get $a))
            (local.set $heldB (local.get $b))
            (local.set $heldScalars (local.get $scalars))
            (br $folded)))
          (call $sum (local.get $output) (local.get $end) (local.get $a) (local.get $b)
            (local.get $scalars))
          (br $folded)))
        (if (f64.gt (local.get $temperature) (f64.const 0)) (then
          (call $softMinimum (local.get $output) (i32.add (local.get $output) (local.get $blockBytes))
            (local.get $a) (local.get $b) (local.get $scalars) (f64x2.splat (local.get $temperature))
            (f64x2.splat (f64.div (f64.const 1) (local.get $temperature))))
          (br $folded)))
        (if (local.get $bits) (then
          ;; The first step of a block has no row of bits.
          (call $choose (local.get $output) (local.get $end) (local.get $a) (local.get $b)
            (local.get $scalars) (local.get $heldA) (local.get $heldB) (local.get $heldScalars)
            (i32.add (local.get $bits) (i32.mul (i32.shr_u (local.get $padded) (i32.const 6))
              (i32.sub (i32.sub (local.get $step) (local.get $block)) (i32.const 1)))))
          (local.set $heldA (local.get $output))
          (local.set $heldB (local.get $zeros))
          (local.set $heldScalars (v128.const i64x2 0 0))
          (br $folded)))
        (call $minimum (local.get $output) (local.get $end) (local.get $a) (local.get $b)
          (local.get $scalars)))

      (call $advance (local.get $dimensions) (local.get $inputs) (local.get $inputsEnd)
        (local.get $record))
      (if (i32.eq (local.tee $fold (i32.add (local.get $fold) (i32.const 1))) (local.get $folds)) (then
        (local.set $fold (i32.const 0))
        (local.set $block (i32.add (local.get $block) (i32.const 1)))
        (local.set $output (i32.add (local.get $output) (local.get $blockBytes)))))
      (br_if $steps (i32.ne
        (local.tee $step (i32.add (local.get $step) (i32.const 1))) (local.get $stop))))))
