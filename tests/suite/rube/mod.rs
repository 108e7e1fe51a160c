mod commands;
mod library;
mod messages;
