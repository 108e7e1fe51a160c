//! What a SARIF log needs to know of the file system.

use std::env::current_dir;
use std::path::{Component, Path};

use crate::diagnostic::sarif::Log;

pub(super) fn new_log() -> Log {
    Log::new(resolve)
}

pub(super) fn render(log: &Log) -> String {
    log.render(current_dir().ok().as_deref().and_then(Path::to_str))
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
