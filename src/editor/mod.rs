//! Editing tools.
