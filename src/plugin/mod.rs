//! Components and systems.
