//! Work that goes to the thread pool only when it is large. Small work does not even start the pool.

use rayon::prelude::*;

/// Runs both closures, on two threads if `is_parallel`.
pub fn join<A: Send, B: Send>(
    is_parallel: bool,
    a: impl FnOnce() -> A + Send,
    b: impl FnOnce() -> B + Send,
) -> (A, B) {
    if is_parallel { rayon::join(a, b) } else { (a(), b()) }
}

/// Applies `f` to each item, on several threads if `is_parallel`, and collects the results in order.
pub fn map<'a, T: Sync, U: Send, C: FromIterator<U> + FromParallelIterator<U>>(
    is_parallel: bool,
    items: &'a [T],
    f: impl Fn(&'a T) -> U + Send + Sync,
) -> C {
    if is_parallel { items.par_iter().map(f).collect() } else { items.iter().map(f).collect() }
}
