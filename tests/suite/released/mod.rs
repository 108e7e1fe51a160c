//! What commit 2f38f98 offers, which every later release must offer too.
//!
//! Never rewrite these tests: if one fails, the change is what is wrong. A later release adds files
//! of its own. They leave the words of messages free.

mod commands;
mod json;
mod library;
mod second;
