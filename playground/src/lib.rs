//! The WebAssembly module's exports. A request and its reply are JSON in one buffer.

use std::cell::RefCell;

use terp::Playground;

thread_local! {
    static BUFFER: RefCell<Vec<u8>> = RefCell::default();
    static PLAYGROUND: RefCell<Playground> = RefCell::new(Playground::new(on_fresh_stack));
}

type Work<'a> = &'a mut dyn FnMut();

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Calls `resume` with its argument before it returns, on a new stack if the browser has them.
    safe fn switch_stack(work: *mut ());
}

fn on_fresh_stack(work: Work<'_>) {
    let mut is_done = false;
    let mut watched: Work<'_> = &mut || {
        work();
        is_done = true;
    };
    switch_stack((&raw mut watched).cast());
    // A trap on another stack does not unwind this one.
    assert!(is_done);
}

/// # Safety
///
/// `work` must be the argument of the innermost `switch_stack` that is in progress.
#[unsafe(no_mangle)]
unsafe extern "C" fn resume(work: *mut ()) {
    // SAFETY: it points to `watched`, whose owner is waiting for this call.
    unsafe { (*work.cast::<Work<'_>>())() }
}

/// Gives the buffer a length, and returns where it is.
#[unsafe(no_mangle)]
extern "C" fn buffer(length: usize) -> *mut u8 {
    BUFFER.with_borrow_mut(|buffer| {
        buffer.resize(length, 0);
        buffer.as_mut_ptr()
    })
}

/// Replaces the request in the buffer with its reply, and returns the length of that.
#[unsafe(no_mangle)]
extern "C" fn answer() -> usize {
    let request = BUFFER.take();
    let reply = PLAYGROUND.with_borrow_mut(|it| it.answer(&String::from_utf8_lossy(&request)));
    let length = reply.len();
    BUFFER.set(reply.into_bytes());
    length
}
