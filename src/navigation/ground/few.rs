//! A list that nearly always has one item, and then needs no allocation.

use std::ops::Deref;

pub(crate) enum Few<T> {
    One(T),
    Many(Vec<T>),
}

impl<T: Copy> Few<T> {
    /// What the items map to, sorted and each once.
    #[inline]
    pub fn sorted_map<U: Ord>(&self, map: impl Fn(T) -> U) -> Few<U> {
        match self {
            &Self::One(item) => Few::One(map(item)),
            Self::Many(items) => {
                let mut mapped = Vec::from_iter(items.iter().copied().map(map));
                mapped.sort_unstable();
                mapped.dedup();
                Few::Many(mapped)
            }
        }
    }
}

impl<T> Deref for Few<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        match self {
            Self::One(item) => std::slice::from_ref(item),
            Self::Many(items) => items,
        }
    }
}
