//! The papers' algorithms, step by step.
