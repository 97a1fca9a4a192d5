//! A cap on a worker's memory that works the same on every system.

use std::alloc::{GlobalAlloc, Layout};
use std::cell::Cell;

pub const MOST_MEGABYTES: usize = 600;
/// The exit code of a worker that went past the cap.
pub const OUT_OF_MEMORY: i32 = 3;
const UNLIMITED: isize = isize::MIN;

thread_local! {
    /// The bytes that this thread may still take.
    static ALLOWANCE: Cell<isize> = const { Cell::new(UNLIMITED) };
}

pub fn renew_allowance() {
    ALLOWANCE.set((MOST_MEGABYTES << 20) as isize);
}

/// An allocator that ends the process when a thread with an allowance has used it up.
pub struct Metered<A>(pub A);

/// Runs `allocate`, which takes `bytes` more, or gives some back.
#[inline(always)]
fn metered(bytes: isize, allocate: impl FnOnce() -> *mut u8) -> *mut u8 {
    let allowance = ALLOWANCE.get();
    if allowance == UNLIMITED {
        return allocate();
    }
    if bytes <= allowance {
        ALLOWANCE.set(allowance - bytes);
        let block = allocate();
        // The system may have a tighter cap than ours.
        if !block.is_null() {
            return block;
        }
    }
    ALLOWANCE.set(UNLIMITED);
    std::process::exit(OUT_OF_MEMORY)
}

// SAFETY: each call is passed on unchanged. The counting neither allocates nor unwinds.
unsafe impl<A: GlobalAlloc> GlobalAlloc for Metered<A> {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        metered(layout.size() as isize, || unsafe { self.0.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        metered(layout.size() as isize, || unsafe { self.0.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        metered(size as isize - layout.size() as isize, || unsafe { self.0.realloc(block, layout, size) })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        metered(-(layout.size() as isize), || {
            unsafe { self.0.dealloc(block, layout) };
            block
        });
    }
}
