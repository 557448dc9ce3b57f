//! Sight.
