mod commands;
mod messages;
mod spec;
