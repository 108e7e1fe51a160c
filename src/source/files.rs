//! The files that a program may load. Whoever runs it decides which those are.

use std::fmt;
use std::sync::Arc;

use super::Source;

type Read = dyn Fn(&str) -> Result<Vec<u8>, String> + Send + Sync;

/// By default there are none.
#[derive(Clone, Default)]
pub(crate) struct Files(Option<Arc<Read>>);

impl Files {
    pub fn new(read: impl Fn(&str) -> Result<Vec<u8>, String> + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(read)))
    }

    /// The error says why not.
    pub fn read(&self, path: &str) -> Result<Source, String> {
        // Said outright, so that the decoders' tables are left out of the download.
        if cfg!(all(feature = "playground", target_family = "wasm")) {
            return Err("the playground has only the one file".into());
        }
        let read = self.0.as_ref().ok_or("this program has been given no files")?;
        Source::decode(path, read(path)?).map_err(|why| why.to_string())
    }
}

impl fmt::Debug for Files {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Files")
    }
}

impl Source {
    /// The path that a relative one leads to from this source's folder, with no needless `..`.
    pub(crate) fn path_beside(&self, relative: &str) -> String {
        let separators = ['/', std::path::MAIN_SEPARATOR];
        let mut parts = Vec::from_iter(self.name().split_inclusive(separators));
        parts.pop_if(|name| !name.ends_with(separators));
        for part in relative.split_inclusive(separators) {
            let is_named = |part: &mut &str| {
                let name = part.trim_end_matches(separators);
                !["", ".", ".."].contains(&name) && !name.ends_with(':')
            };
            match part.trim_end_matches(separators) {
                "" | "." => {}
                ".." if parts.pop_if(is_named).is_some() => {}
                _ => parts.push(part),
            }
        }
        parts.concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_goes_from_the_folder_of_its_source() {
        for (name, relative, path) in [
            ("<stdin>", "./a.scm", "a.scm"),
            ("one/two/main.scm", "../three//a.scm", "one/three/a.scm"),
            ("../main.scm", "../a.scm", "../../a.scm"),
            ("file:///main.scm", "../a.scm", "file:///../a.scm"),
        ] {
            assert_eq!(Source::empty(name).path_beside(relative), path);
        }
    }
}
