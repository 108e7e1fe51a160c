//! From a document to text.

use std::convert::Infallible;

use pretty::{Render, RenderAnnotated};

use super::{Doc, WIDTH};

/// Only the layout's own line breaks are translated. One inside a string is a part of that string.
struct Page {
    text: String,
    line_end: &'static str,
    /// Spaces are held back, so that no line ends in one.
    spaces: usize,
}

impl Render for Page {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        if text == "\n" {
            self.spaces = 0;
            self.text += self.line_end;
        } else if text.bytes().all(|byte| byte == b' ') {
            self.spaces += text.len();
        } else {
            self.text.extend(std::iter::repeat_n(' ', std::mem::take(&mut self.spaces)));
            self.text += text;
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("no formatter offers a layout that can fail")
    }
}

impl RenderAnnotated<'_, ()> for Page {
    fn push_annotation(&mut self, _: &()) -> Result<(), Infallible> {
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        Ok(())
    }
}

pub(super) fn render(doc: Doc<'_>, line_end: &'static str) -> String {
    let mut page = Page { text: String::new(), line_end, spaces: 0 };
    let Ok(()) = doc.render_raw(WIDTH, &mut page);
    page.text
}
