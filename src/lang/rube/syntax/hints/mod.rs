//! Messages for mistakes that people bring from other languages.

pub(crate) mod dialect;
pub(crate) mod keywords;
pub(crate) mod syntax;
