mod commands;
mod course;
mod messages;
