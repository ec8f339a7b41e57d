/** What the kernel imports: a call of one of `Kernel.callbacks` in `../scanner.ts`. */
export declare function callBack(callback: i32, first: i32, second: i32, third: i32): f64;
