//! Paths as URIs, and back.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// How paths are spelled. It is a value so that both ways can be tested anywhere.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PathStyle {
    Unix,
    Windows,
}

#[derive(Debug, PartialEq)]
pub(crate) enum Uri {
    File(String),
    Relative(String),
}

/// `C:`, if a path begins with such a thing.
fn drive(path: &str) -> Option<&str> {
    path.get(..2).filter(|it| it.ends_with(':') && it.as_bytes()[0].is_ascii_alphabetic())
}

impl PathStyle {
    pub const HOST: Self = if cfg!(windows) { Self::Windows } else { Self::Unix };

    /// Only the file system knows where a `..` leads. Here it cancels the name before it.
    pub fn uri(self, path: &str) -> Uri {
        let slashed = match self {
            Self::Unix => path.into(),
            Self::Windows => {
                path.replace(r"\\?\UNC\", r"\\").trim_start_matches(r"\\?\").replace('\\', "/")
            }
        };
        let (root, rest) = match (self, drive(&slashed), slashed.strip_prefix("//")) {
            (Self::Windows, Some(drive), _) => (Some(format!("/{drive}/")), &slashed[2..]),
            (Self::Windows, _, Some(host_first)) => (Some(String::new()), host_first),
            _ => (slashed.starts_with('/').then(|| "/".into()), &slashed[..]),
        };
        let mut names = Vec::new();
        for name in rest.split('/').filter(|name| !["", "."].contains(name)) {
            if name != ".." || (names.pop_if(|last| last != "..").is_none() && root.is_none()) {
                names.push(utf8_percent_encode(name, ESCAPED).to_string());
            }
        }
        match root {
            Some(root) => Uri::File(format!("file://{root}{}", names.join("/"))),
            None => Uri::Relative(names.join("/")),
        }
    }

    /// The path of a `file:` URI.
    #[cfg(any(test, feature = "cli"))]
    pub fn path(self, uri: &str) -> Option<String> {
        let rest =
            percent_encoding::percent_decode_str(uri.strip_prefix("file:")?).decode_utf8().ok()?;
        let (host, path) = match rest.strip_prefix("//") {
            Some(host_first) => host_first.split_at(host_first.find('/')?),
            None => ("", &rest[..]),
        };
        match (self, host) {
            (Self::Unix, "" | "localhost") => Some(path.into()),
            (Self::Unix, _) => None,
            (Self::Windows, "" | "localhost") => {
                let from_drive = path.strip_prefix('/').filter(|it| drive(it).is_some());
                Some(from_drive.unwrap_or(path).replace('/', r"\"))
            }
            (Self::Windows, host) => Some(format!("//{host}{path}").replace('/', r"\")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::PathStyle::{Unix, Windows};
    use super::*;

    #[test]
    fn an_absolute_path_and_its_uri_lead_to_each_other() {
        for (style, path, uri) in [
            (Unix, "/a b/é#.mc", "file:///a%20b/%C3%A9%23.mc"),
            (Unix, r"/c:/a\b.mc", "file:///c%3A/a%5Cb.mc"),
            (Windows, r"C:\My Work\a.mc", "file:///C:/My%20Work/a.mc"),
            (Windows, r"\\lab\home\a.mc", "file://lab/home/a.mc"),
        ] {
            assert_eq!(style.uri(path), Uri::File(uri.into()));
            assert_eq!(style.path(uri).as_deref(), Some(path));
        }
    }

    #[test]
    fn a_uri_has_one_spelling() {
        for (style, path, uri) in [
            (Unix, "./a//b/./../c.mc", Uri::Relative("a/c.mc".into())),
            (Unix, "../../a:b.mc", Uri::Relative("../../a%3Ab.mc".into())),
            (Unix, "//../a.mc", Uri::File("file:///a.mc".into())),
            (Windows, r".\a\b.mc", Uri::Relative("a/b.mc".into())),
            (Windows, r"\\?\C:\a.mc", Uri::File("file:///C:/a.mc".into())),
            (Windows, r"\\?\UNC\lab\home\a.mc", Uri::File("file://lab/home/a.mc".into())),
        ] {
            assert_eq!(style.uri(path), uri);
        }
    }

    #[test]
    fn editors_spell_uris_in_many_ways() {
        assert_eq!(Windows.path("file:///c%3A/a.scm").as_deref(), Some(r"c:\a.scm"));
        assert_eq!(Unix.path("file:/a.scm").as_deref(), Some("/a.scm"));
        assert_eq!(Unix.path("file://localhost/a.scm").as_deref(), Some("/a.scm"));
        assert_eq!([Unix.path("file://lab/a.scm"), Unix.path("untitled:1")], [None, None]);
    }
}
