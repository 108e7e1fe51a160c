//! Messages for mistakes that people bring from other languages.

pub(crate) mod characters;
pub(crate) mod keywords;
pub(crate) mod syntax;
