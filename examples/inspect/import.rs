//! The options that say how a file is read.

use std::path::Path;

use bevy_triangulation::files::{Level, LoadedLevel};

use crate::Result;

pub const HELP: &str = "";

#[derive(Default)]
pub struct Options {}

impl Options {
    /// Reads the long option `name`, and tells whether it is one of these.
    pub fn parse(&mut self, _name: &str, _parser: &mut lexopt::Parser) -> Result<bool> {
        Ok(false)
    }

    pub fn load(&self, file: &Path) -> Result<LoadedLevel> {
        Ok(Level::load(file)?)
    }
}
