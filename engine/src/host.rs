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
pub(crate) struct CancelCheck(usize);

impl CancelCheck {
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
pub trait Grow<T> {
    /// Makes room for `additional` more items.
    fn reserve_checked(&mut self, additional: usize);
    /// Appends one item.
    fn push_checked(&mut self, item: T);
    /// Appends copies of `items`.
    fn extend_checked(&mut self, items: &[T])
    where
        T: Copy;
}

impl<T> Grow<T> for Vec<T> {
    #[inline]
    fn reserve_checked(&mut self, additional: usize) {
        if self.capacity() - self.len() < additional {
            grow(self, additional);
        }
    }

    #[inline]
    fn push_checked(&mut self, item: T) {
        self.reserve_checked(1);
        self.push(item);
    }

    #[inline]
    fn extend_checked(&mut self, items: &[T])
    where
        T: Copy,
    {
        self.reserve_checked(items.len());
        self.extend_from_slice(items);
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

/// [`Grow::push_checked`] for a queue.
#[inline]
pub(crate) fn push_back_checked<T>(queue: &mut std::collections::VecDeque<T>, item: T) {
    if queue.try_reserve(1).is_err() {
        out_of_memory::<T>(queue.len() + 1);
    }
    queue.push_back(item);
}

/// Checks that memory is to be had, ahead of many small allocations that cannot report failure.
#[derive(Debug, Default)]
pub(crate) struct MemoryProbe {
    expected: usize,
}

impl MemoryProbe {
    /// More than an item that owns a few short strings or vectors takes.
    pub(crate) const SMALL_ITEM: usize = 8 * 1024;
    /// How much may be expected between two probes.
    const STEP: usize = 2 * 1024 * 1024;

    /// Announces small allocations of at most `bytes` in all.
    pub(crate) fn expect(&mut self, bytes: usize) {
        let before = self.expected;
        self.expected += bytes;
        if self.expected / Self::STEP > before / Self::STEP {
            // What was allocated so far may also be copied as it grows.
            let wanted = Self::STEP + bytes + before / 16;
            let mut probe = Vec::<u8>::new();
            if probe.try_reserve_exact(wanted).is_err() {
                out_of_memory::<u8>(wanted);
            }
            // Keeps the compiler from dropping an allocation that is never used.
            std::hint::black_box(probe);
        }
    }
}
