//! What commit c868d49 added, which every later release must offer too.
//!
//! Never rewrite these tests or the files under `files/`: if one fails, the change is what is wrong.

mod commands;
mod json;
mod library;
mod stored;
