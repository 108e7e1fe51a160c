mod agreement;
mod commands;
mod messages;
mod notations;
