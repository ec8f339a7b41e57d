;; Makes a JavaScript string out of valid UTF-8. `string-maker.ts` says why.
;; It is written as text because AssemblyScript has no garbage-collected arrays, which the string builtins take.
(module
  (type $units (array (mut i16)))
  (type $strings (array (mut externref)))
  (import "wasm:js-string" "fromCharCodeArray"
    (func $fromCharCodeArray (param (ref null $units) i32 i32) (result (ref extern))))
  (memory (export "memory") 33)
  (global $scratch (mut (ref $units)) (array.new_default $units (i32.const 0)))

  ;; Recent strings, by a hash of their ends. The last 2,048 bytes of the memory say where each one starts and how long it is.
  (global $recent (ref $strings) (array.new_default $strings (i32.const 256)))

  ;; Gives a string again if its bytes were seen a moment ago, which takes a fraction of the time that making it does.
  (func (export "makeString") (param $at i32) (param $end i32) (result externref)
    (local $length i32) (local $slot i32) (local $note i32) (local $earlier i32) (local $index i32) (local $string externref)
    (local.set $length (i32.sub (local.get $end) (local.get $at)))
    ;; Only lengths from 8 to 135.
    (if (i32.ge_u (i32.sub (local.get $length) (i32.const 8)) (i32.const 128))
      (then (return (call $decode (local.get $at) (local.get $end)))))
    (local.set $slot (i32.wrap_i64 (i64.shr_u
      (i64.mul
        (i64.add (i64.load (local.get $at)) (i64.rotl (i64.load (i32.sub (local.get $end) (i32.const 8))) (i64.const 23)))
        (i64.const 0x9e3779b97f4a7c15))
      (i64.const 56))))
    (local.set $note (i32.add (i32.shl (local.get $slot) (i32.const 3)) (i32.const 0x20f800)))
    (block $differs
      (br_if $differs (i32.ne (i32.load offset=4 (local.get $note)) (local.get $length)))
      (local.set $earlier (i32.load (local.get $note)))
      (local.set $index (local.get $length))
      ;; From the back, eight bytes at a time. The last step overlaps the one before.
      (loop $compare
        (local.set $index (select (i32.sub (local.get $index) (i32.const 8)) (i32.const 0) (i32.gt_u (local.get $index) (i32.const 8))))
        (br_if $differs (i64.ne
          (i64.load (i32.add (local.get $at) (local.get $index)))
          (i64.load (i32.add (local.get $earlier) (local.get $index)))))
        (br_if $compare (local.get $index)))
      (return (array.get $strings (global.get $recent) (local.get $slot))))
    (i32.store (local.get $note) (local.get $at))
    (i32.store offset=4 (local.get $note) (local.get $length))
    (array.set $strings (global.get $recent) (local.get $slot)
      (local.tee $string (call $decode (local.get $at) (local.get $end))))
    (local.get $string))

  (func $decode (param $at i32) (param $end i32) (result (ref extern))
    (local $units (ref $units)) (local $count i32) (local $ascii i32) (local $code i32)
    ;; No byte makes more than one unit, and the last copy may make seven too many.
    (if (i32.lt_u (array.len (global.get $scratch)) (i32.add (i32.sub (local.get $end) (local.get $at)) (i32.const 8)))
      (then (global.set $scratch (array.new_default $units
        (i32.add (i32.shl (i32.sub (local.get $end) (local.get $at)) (i32.const 1)) (i32.const 8))))))
    (local.set $units (global.get $scratch))
    (block $done
      (loop $next
        (br_if $done (i32.ge_u (local.get $at) (local.get $end)))
        (local.set $code (i32.load8_u (local.get $at)))
        (if (i32.lt_u (local.get $code) (i32.const 0x80))
          (then
            ;; Copies eight bytes, and keeps those before the first that is not ASCII.
            (array.set $units (local.get $units) (i32.add (local.get $count) (i32.const 0)) (i32.load8_u offset=0 (local.get $at)))
            (array.set $units (local.get $units) (i32.add (local.get $count) (i32.const 1)) (i32.load8_u offset=1 (local.get $at)))
            (array.set $units (local.get $units) (i32.add (local.get $count) (i32.const 2)) (i32.load8_u offset=2 (local.get $at)))
            (array.set $units (local.get $units) (i32.add (local.get $count) (i32.const 3)) (i32.load8_u offset=3 (local.get $at)))
            (array.set $units (local.get $units) (i32.add (local.get $count) (i32.const 4)) (i32.load8_u offset=4 (local.get $at)))
            (array.set $units (local.get $units) (i32.add (local.get $count) (i32.const 5)) (i32.load8_u offset=5 (local.get $at)))
            (array.set $units (local.get $units) (i32.add (local.get $count) (i32.const 6)) (i32.load8_u offset=6 (local.get $at)))
            (array.set $units (local.get $units) (i32.add (local.get $count) (i32.const 7)) (i32.load8_u offset=7 (local.get $at)))
            (if (i64.eqz (i64.and (i64.load (local.get $at)) (i64.const 0x8080808080808080)))
              (then
                (local.set $at (i32.add (local.get $at) (i32.const 8)))
                (local.set $count (i32.add (local.get $count) (i32.const 8)))
                (br $next)))
            (local.set $ascii (i32.shr_u
              (i32.wrap_i64 (i64.ctz (i64.and (i64.load (local.get $at)) (i64.const 0x8080808080808080))))
              (i32.const 3)))
            (local.set $at (i32.add (local.get $at) (local.get $ascii)))
            (local.set $count (i32.add (local.get $count) (local.get $ascii)))
            (br $next)))
        ;; Each further byte adds six bits, and the constants take away the bytes' marker bits.
        (local.set $code (i32.add (i32.shl (local.get $code) (i32.const 6)) (i32.load8_u offset=1 (local.get $at))))
        (if (i32.lt_u (local.get $code) (i32.const 0x3880))
          (then
            (local.set $code (i32.sub (local.get $code) (i32.const 0x3080)))
            (local.set $at (i32.add (local.get $at) (i32.const 2))))
          (else
            (local.set $code (i32.add (i32.shl (local.get $code) (i32.const 6)) (i32.load8_u offset=2 (local.get $at))))
            (local.set $code (i32.sub (local.get $code) (i32.const 0xe2080)))
            (local.set $at (i32.add (local.get $at) (i32.const 3)))
            (if (i32.gt_u (local.get $code) (i32.const 0xffff))
              (then
                ;; Four bytes, and so a surrogate pair.
                (array.set $units (local.get $units) (local.get $count)
                  (i32.add (i32.shr_u (i32.and (local.get $code) (i32.const 0xffff)) (i32.const 4)) (i32.const 0xd7c0)))
                (local.set $code (i32.add
                  (i32.add (i32.shl (i32.and (local.get $code) (i32.const 15)) (i32.const 6)) (i32.load8_u (local.get $at)))
                  (i32.const 0xdb80)))
                (local.set $count (i32.add (local.get $count) (i32.const 1)))
                (local.set $at (i32.add (local.get $at) (i32.const 1)))))))
        (array.set $units (local.get $units) (local.get $count) (local.get $code))
        (local.set $count (i32.add (local.get $count) (i32.const 1)))
        (br $next)))
    ;; The last copy may have passed the end, by bytes that made one unit each.
    (call $fromCharCodeArray (local.get $units) (i32.const 0)
      (i32.sub (local.get $count) (i32.sub (local.get $at) (local.get $end))))))
