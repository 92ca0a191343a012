//! How the embedding program cancels long calls and hears of exhausted memory.
//!
//! Both hooks leave the engine by unwinding. A collator stays usable afterwards.

use std::sync::OnceLock;

/// The embedding program's hooks.
#[derive(Debug, Clone, Copy)]
pub struct Host {
    /// Called every few thousand steps of any long loop. Unwinds to cancel the call.
    pub check_interrupts: fn(),
    /// Called when a buffer whose size follows the input cannot grow to this many bytes.
    pub out_of_memory: fn(usize) -> !,
}

static HOST: OnceLock<Host> = OnceLock::new();

/// Sets the hooks for the whole process. Only the first call has an effect.
pub fn install(host: Host) {
    HOST.get_or_init(|| host);
}

/// Lets the host cancel the running call.
#[cold]
pub(crate) fn check_interrupts() {
    if let Some(host) = HOST.get() {
        (host.check_interrupts)();
    }
}

/// Counts the steps of a loop, and lets the host cancel it now and then.
#[derive(Debug, Default, Clone)]
pub(crate) struct Pacer(usize);

impl Pacer {
    #[inline]
    pub(crate) fn step(&mut self) {
        self.steps(1);
    }

    #[inline]
    pub(crate) fn steps(&mut self, count: usize) {
        self.0 += count;
        if self.0 >= 4096 {
            self.0 = 0;
            check_interrupts();
        }
    }
}

/// Growth that reports failure to the host, where `Vec`'s own methods would abort the process.
pub(crate) trait Grow<T> {
    /// Makes room for `additional` more items.
    fn make_room(&mut self, additional: usize);
    /// Appends one item.
    fn add(&mut self, item: T);
}

impl<T> Grow<T> for Vec<T> {
    #[inline]
    fn make_room(&mut self, additional: usize) {
        if self.capacity() - self.len() < additional {
            grow(self, additional);
        }
    }

    #[inline]
    fn add(&mut self, item: T) {
        self.make_room(1);
        self.push(item);
    }
}

#[cold]
fn grow<T>(items: &mut Vec<T>, additional: usize) {
    if items.try_reserve(additional).is_err() {
        out_of_memory::<T>(items.len().saturating_add(additional));
        items.reserve(additional);
    }
}

/// Tells the host, if there is one, that there is no room for `count` items.
#[cold]
fn out_of_memory<T>(count: usize) {
    if let Some(host) = HOST.get() {
        (host.out_of_memory)(count.saturating_mul(size_of::<T>()));
    }
}

/// [`Grow::add`] for a queue.
#[inline]
pub(crate) fn push_back<T>(queue: &mut std::collections::VecDeque<T>, item: T) {
    if queue.try_reserve(1).is_err() {
        out_of_memory::<T>(queue.len() + 1);
    }
    queue.push_back(item);
}

/// Counts items that own small allocations, and now and then checks that there is memory for more.
#[derive(Debug, Default)]
pub(crate) struct Headroom(usize);

impl Headroom {
    pub(crate) fn one_more(&mut self) {
        self.0 += 1;
        if self.0.is_multiple_of(256) {
            expect_to_need(2 * 1024 * 1024);
        }
    }
}

/// Checks that `bytes` are to be had, ahead of many small allocations that cannot report failure.
pub(crate) fn expect_to_need(bytes: usize) {
    if bytes > 64 * 1024 {
        let mut probe = Vec::<u8>::new();
        if probe.try_reserve_exact(bytes).is_err() {
            out_of_memory::<u8>(bytes);
        }
        // Keeps the compiler from dropping an allocation that is never used.
        std::hint::black_box(probe);
    }
}
