/** What the kernel imports. `KernelHost` in `../scanner.ts` says what each function does. */
export declare function passesTest(test: i32, block: i32): i32;
export declare function writeValue(part: i32, slot: i32, out: i32): i32;
export declare function testValue(field: i32, slot: i32): i32;
export declare function childrenNamed(node: i32): i32;
