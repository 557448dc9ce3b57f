//! What the menus and the keys do to the session.

mod clipboard;
mod command;
mod exchange;
mod files;
mod keys;
mod safekeeping;

pub use keys::Command;
