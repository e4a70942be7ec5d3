;; The twin of bucket.wat for minima of unsigned 32-bit costs, with the same jobs and records.
;; Sums stop at 2^32 - 1: a + b is min(a, not b) + b. A map has a pattern of bytes just before it.
(module
  (import "env" "memory" (memory 1))

  ;; out = a + b + scalar
  (func $sum (param $out i32) (param $end i32) (param $a i32) (param $b i32) (param $scalar v128)
    (local $cost v128) (local $scalarRoom v128)
    (local.set $scalarRoom (v128.not (local.get $scalar)))
    (loop $cells
      (v128.store offset=0 (local.get $out) (i32x4.add (local.get $scalar) (i32x4.min_u (local.get $scalarRoom)
        (i32x4.add (local.tee $cost (v128.load offset=0 (local.get $b)))
          (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=0 (local.get $a)))))))
      (v128.store offset=16 (local.get $out) (i32x4.add (local.get $scalar) (i32x4.min_u (local.get $scalarRoom)
        (i32x4.add (local.tee $cost (v128.load offset=16 (local.get $b)))
          (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=16 (local.get $a)))))))
      (local.set $a (i32.add (local.get $a) (i32.const 32)))
      (local.set $b (i32.add (local.get $b) (i32.const 32)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 32))) (local.get $end)))))

  ;; out = min(heldA + heldB + held, a + b + scalar), with a bit for each cell that takes the second.
  (func $choose (param $out i32) (param $end i32) (param $a i32) (param $b i32) (param $scalar v128)
    (param $heldA i32) (param $heldB i32) (param $held v128) (param $bits i32)
    (local $cost v128) (local $scalarRoom v128) (local $heldRoom v128)
    (local $old0 v128) (local $old1 v128) (local $least0 v128) (local $least1 v128)
    (local.set $scalarRoom (v128.not (local.get $scalar)))
    (local.set $heldRoom (v128.not (local.get $held)))
    (loop $cells
      (local.set $old0 (i32x4.add (local.get $held) (i32x4.min_u (local.get $heldRoom)
        (i32x4.add (local.tee $cost (v128.load offset=0 (local.get $heldB)))
          (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=0 (local.get $heldA)))))))
      (local.set $least0 (i32x4.min_u (local.get $old0)
        (i32x4.add (local.get $scalar) (i32x4.min_u (local.get $scalarRoom)
          (i32x4.add (local.tee $cost (v128.load offset=0 (local.get $b)))
            (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=0 (local.get $a))))))))
      (v128.store offset=0 (local.get $out) (local.get $least0))
      (local.set $old1 (i32x4.add (local.get $held) (i32x4.min_u (local.get $heldRoom)
        (i32x4.add (local.tee $cost (v128.load offset=16 (local.get $heldB)))
          (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=16 (local.get $heldA)))))))
      (local.set $least1 (i32x4.min_u (local.get $old1)
        (i32x4.add (local.get $scalar) (i32x4.min_u (local.get $scalarRoom)
          (i32x4.add (local.tee $cost (v128.load offset=16 (local.get $b)))
            (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=16 (local.get $a))))))))
      (v128.store offset=16 (local.get $out) (local.get $least1))
      (i32.store8 (local.get $bits) (i32.xor (i32.const 255) (i16x8.bitmask (i16x8.narrow_i32x4_s
        (i32x4.eq (local.get $least0) (local.get $old0)) (i32x4.eq (local.get $least1) (local.get $old1))))))
      (local.set $bits (i32.add (local.get $bits) (i32.const 1)))
      (local.set $a (i32.add (local.get $a) (i32.const 32)))
      (local.set $b (i32.add (local.get $b) (i32.const 32)))
      (local.set $heldA (i32.add (local.get $heldA) (i32.const 32)))
      (local.set $heldB (i32.add (local.get $heldB) (i32.const 32)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 32))) (local.get $end)))))

  ;; out = a + the cells of a table that a map picks
  (func $gather (param $out i32) (param $end i32) (param $a i32) (param $table i32) (param $map i32)
    (local $cost v128)
    (loop $cells
      (v128.store offset=0 (local.get $out) (i32x4.add (local.tee $cost
          (v128.load32_lane 3 (i32.add (local.get $table) (i32.load offset=12 (local.get $map)))
          (v128.load32_lane 2 (i32.add (local.get $table) (i32.load offset=8 (local.get $map)))
          (v128.load32_lane 1 (i32.add (local.get $table) (i32.load offset=4 (local.get $map)))
          (v128.load32_zero (i32.add (local.get $table) (i32.load offset=0 (local.get $map))))))))
        (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=0 (local.get $a)))))
      (v128.store offset=16 (local.get $out) (i32x4.add (local.tee $cost
          (v128.load32_lane 3 (i32.add (local.get $table) (i32.load offset=28 (local.get $map)))
          (v128.load32_lane 2 (i32.add (local.get $table) (i32.load offset=24 (local.get $map)))
          (v128.load32_lane 1 (i32.add (local.get $table) (i32.load offset=20 (local.get $map)))
          (v128.load32_zero (i32.add (local.get $table) (i32.load offset=16 (local.get $map))))))))
        (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=16 (local.get $a)))))
      (local.set $a (i32.add (local.get $a) (i32.const 32)))
      (local.set $map (i32.add (local.get $map) (i32.const 32)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 32))) (local.get $end)))))

  ;; The same where each two cells come from a run of two, by the pattern.
  (func $gatherPairs (param $out i32) (param $end i32) (param $a i32) (param $table i32) (param $map i32)
    (local $cost v128) (local $pattern v128)
    (local.set $pattern (v128.load (i32.sub (local.get $map) (i32.const 16))))
    (loop $cells
      (v128.store offset=0 (local.get $out) (i32x4.add (local.tee $cost
          (i8x16.swizzle (v128.load64_lane 1 (i32.add (local.get $table) (i32.load offset=8 (local.get $map)))
            (v128.load64_zero (i32.add (local.get $table) (i32.load offset=0 (local.get $map)))))
            (local.get $pattern)))
        (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=0 (local.get $a)))))
      (v128.store offset=16 (local.get $out) (i32x4.add (local.tee $cost
          (i8x16.swizzle (v128.load64_lane 1 (i32.add (local.get $table) (i32.load offset=24 (local.get $map)))
            (v128.load64_zero (i32.add (local.get $table) (i32.load offset=16 (local.get $map)))))
            (local.get $pattern)))
        (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=16 (local.get $a)))))
      (local.set $a (i32.add (local.get $a) (i32.const 32)))
      (local.set $map (i32.add (local.get $map) (i32.const 32)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 32))) (local.get $end)))))

  ;; The same where each four cells come from a run of four.
  (func $gatherFours (param $out i32) (param $end i32) (param $a i32) (param $table i32) (param $map i32)
    (local $cost v128) (local $pattern v128)
    (local.set $pattern (v128.load (i32.sub (local.get $map) (i32.const 16))))
    (loop $cells
      (v128.store offset=0 (local.get $out) (i32x4.add (local.tee $cost
          (i8x16.swizzle (v128.load (i32.add (local.get $table) (i32.load offset=0 (local.get $map))))
            (local.get $pattern)))
        (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=0 (local.get $a)))))
      (v128.store offset=16 (local.get $out) (i32x4.add (local.tee $cost
          (i8x16.swizzle (v128.load (i32.add (local.get $table) (i32.load offset=16 (local.get $map))))
            (local.get $pattern)))
        (i32x4.min_u (v128.not (local.get $cost)) (v128.load offset=16 (local.get $a)))))
      (local.set $a (i32.add (local.get $a) (i32.const 32)))
      (local.set $map (i32.add (local.get $map) (i32.const 32)))
      (br_if $cells (i32.lt_u
        (local.tee $out (i32.add (local.get $out) (i32.const 32))) (local.get $end)))))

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
  ;; each tuple of the eliminated variables. With more than one, the choices are kept at `bits`.
  (func (export "contract")
    (param $step i32) (param $stop i32) (param $folds i32) (param $blockBytes i32)
    (param $dimensions i32) (param $inputs i32) (param $inputsEnd i32) (param $record i32)
    (param $zeros i32) (param $partial i32) (param $output i32) (param $bits i32)
    (local $padded i32) (local $block i32) (local $fold i32) (local $input i32) (local $kind i32)
    (local $table i32) (local $a i32) (local $b i32) (local $end i32) (local $sumsEnd i32)
    (local $scalar i64) (local $scalars v128) (local $sums i32)
    (local $heldA i32) (local $heldB i32) (local $heldScalars v128)
    (local.set $padded (i32.and (i32.add (local.get $blockBytes) (i32.const 31)) (i32.const -32)))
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
      (local.set $scalar (i64.const 0))
      (local.set $input (local.get $inputs))
      (loop $each
        (local.set $table (i32.load (local.get $input)))
        (local.set $kind (i32.load offset=4 (local.get $input)))
        (block $taken
          (if (i32.eqz (local.get $kind)) (then
            (local.set $scalar (i64.add (local.get $scalar) (i64.load32_u (local.get $table))))
            (br $taken)))
          (if (i32.ne (local.get $kind) (i32.const 1)) (then
            (block $gathered
              (block $fours
                (block $pairs
                  (block $single
                    (br_table $single $pairs $fours (i32.and (local.get $kind) (i32.const 3))))
                  (call $gather (local.get $sums) (local.get $sumsEnd) (local.get $a)
                    (local.get $table) (local.get $kind))
                  (br $gathered))
                (call $gatherPairs (local.get $sums) (local.get $sumsEnd) (local.get $a)
                  (local.get $table) (i32.sub (local.get $kind) (i32.const 1)))
                (br $gathered))
              (call $gatherFours (local.get $sums) (local.get $sumsEnd) (local.get $a)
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
      (local.set $scalars (i32x4.splat (select (i32.const -1) (i32.wrap_i64 (local.get $scalar))
        (i64.gt_u (local.get $scalar) (i64.const 0xffffffff)))))
      (if (local.get $fold)
        (then
          (call $choose (local.get $output) (local.get $end) (local.get $a) (local.get $b)
            (local.get $scalars) (local.get $heldA) (local.get $heldB) (local.get $heldScalars)
            (i32.add (local.get $bits) (i32.mul (i32.shr_u (local.get $padded) (i32.const 5))
              (i32.sub (i32.sub (local.get $step) (local.get $block)) (i32.const 1)))))
          (local.set $heldA (local.get $output))
          (local.set $heldB (local.get $zeros))
          (local.set $heldScalars (v128.const i64x2 0 0)))
        (else
          ;; The first step of a block waits for the second, if there is one in this call.
          (local.set $heldA (local.get $a))
          (local.set $heldB (local.get $b))
          (local.set $heldScalars (local.get $scalars))
          (if (i32.or (i32.eq (local.get $folds) (i32.const 1))
            (i32.eq (i32.add (local.get $step) (i32.const 1)) (local.get $stop))) (then
            (call $sum (local.get $output) (local.get $end) (local.get $a) (local.get $b)
              (local.get $scalars))))))

      (call $advance (local.get $dimensions) (local.get $inputs) (local.get $inputsEnd)
        (local.get $record))
      (if (i32.eq (local.tee $fold (i32.add (local.get $fold) (i32.const 1))) (local.get $folds)) (then
        (local.set $fold (i32.const 0))
        (local.set $block (i32.add (local.get $block) (i32.const 1)))
        (local.set $output (i32.add (local.get $output) (local.get $blockBytes)))))
      (br_if $steps (i32.ne
        (local.tee $step (i32.add (local.get $step) (i32.const 1))) (local.get $stop))))))
