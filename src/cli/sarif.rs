//! The command's SARIF log, which is one document however often the command reports.

use std::cell::RefCell;
use std::env::current_dir;
use std::path::{Component, Path};

use crate::diagnostic::sarif::Log;

thread_local! {
    /// `None` once it has been written.
    static LOG: RefCell<Option<Log>> = RefCell::new(Some(Log::new(resolve)));
}

pub(super) fn with_log(change: impl FnOnce(&mut Log)) {
    LOG.with_borrow_mut(|log| change(log.get_or_insert_with(|| Log::new(resolve))));
}

/// The log, unless nothing has been reported since it was last taken.
pub(super) fn take() -> String {
    let folder = current_dir().ok();
    let render = |log: Log| log.render(folder.as_deref().and_then(Path::to_str));
    LOG.take().map(render).unwrap_or_default()
}

/// Asks the system where a path leads, unless it plainly goes down from a root or from here.
fn resolve(name: &str) -> Option<String> {
    let path = Path::new(name);
    // Windows has `\a.mc` and `C:a.mc`, which are neither absolute nor relative to here.
    let is_plain = |part: Component<'_>| match part {
        Component::ParentDir => false,
        Component::Prefix(_) | Component::RootDir => path.is_absolute(),
        Component::CurDir | Component::Normal(_) => true,
    };
    if path.components().all(is_plain) {
        return None;
    }
    let real = path.canonicalize().ok()?;
    let here = Path::new(".").canonicalize().ok().filter(|_| path.is_relative());
    let below = here.and_then(|here| real.strip_prefix(here).ok());
    Some(below.unwrap_or(&real).to_string_lossy().into())
}
