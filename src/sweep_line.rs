//! The order of things along a sweep line.

/// The item that stands before the first and after the last.
pub(crate) const BORDER: u32 = 0;

const FANOUT: usize = 32;
const NO_NODE: u32 = u32::MAX;

/// A list of small integers, which it hands out itself, with neighbours in constant time and
/// search in logarithmic time.
///
/// It is a B-tree without keys, because a sweep's order holds only at the line's present place.
/// Nodes are freed when empty and never joined, so the height is logarithmic in the number of
/// insertions.
#[derive(Clone, Debug, Default)]
pub(crate) struct SweepLine {
    entries: Vec<Entry>,
    nodes: Vec<Node>,
    free_items: Vec<u32>,
    free_nodes: Vec<u32>,
    root: u32,
    height: u32,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    /// The items before and after.
    beside: [u32; 2],
    leaf: u32,
}

#[derive(Clone, Debug)]
struct Node {
    len: usize,
    parent: u32,
    /// In a leaf, its items. Elsewhere, the first item under each child.
    firsts: [u32; FANOUT],
    children: [u32; FANOUT],
}

impl Node {
    /// A root that holds only the border.
    const ROOT: Self = Self {
        len: 1,
        parent: NO_NODE,
        firsts: [BORDER; FANOUT],
        children: [NO_NODE; FANOUT],
    };

    #[inline]
    fn position(&self, item: u32) -> usize {
        let found = self.firsts.iter().position(|&first| first == item);
        found.expect("an item is in its leaf and its ancestors")
    }
}

impl SweepLine {
    /// Leaves only the border. Call it before anything else.
    pub(crate) fn reset(&mut self) {
        self.entries.clear();
        self.entries.push(Entry::default());
        self.nodes.clear();
        self.nodes.push(Node::ROOT);
        self.free_items.clear();
        self.free_nodes.clear();
        (self.root, self.height) = (0, 0);
    }

    /// The item before (`side` 0) or after (`side` 1) this one.
    #[inline]
    pub(crate) fn beside(&self, item: u32, side: usize) -> u32 {
        self.entries[item as usize].beside[side]
    }

    /// The last item of the leading run for which `passes` holds, or the border.
    ///
    /// Even if the passing items are no leading run, the result passes and the next item does not.
    #[inline]
    pub(crate) fn last_passing(&self, passes: impl Fn(u32) -> bool) -> u32 {
        let mut node = &self.nodes[self.root as usize];
        let mut levels = self.height;
        loop {
            let (mut low, mut high) = (0, node.len);
            while high - low > 1 {
                let middle = (low + high) / 2;
                if passes(node.firsts[middle % FANOUT]) {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            if levels == 0 {
                return node.firsts[low % FANOUT];
            }
            node = &self.nodes[node.children[low % FANOUT] as usize];
            levels -= 1;
        }
    }

    /// Adds an item right after `before`. Its number is one used before, or the next unused one.
    #[inline]
    pub(crate) fn insert_after(&mut self, before: u32) -> u32 {
        let Entry { beside, leaf } = self.entries[before as usize];
        let entry = Entry {
            beside: [before, beside[1]],
            leaf,
        };
        let item = store(&mut self.entries, &mut self.free_items, entry);
        self.entries[before as usize].beside[1] = item;
        self.entries[beside[1] as usize].beside[0] = item;

        let node = &mut self.nodes[leaf as usize];
        // One pass finds the place and makes room, which costs less than a search and a copy.
        let mut at = node.len;
        while node.firsts[(at - 1) % FANOUT] != before {
            node.firsts[at % FANOUT] = node.firsts[(at - 1) % FANOUT];
            at -= 1;
        }
        node.firsts[at % FANOUT] = item;
        node.len += 1;
        if node.len == FANOUT {
            self.split_upwards(leaf);
        }
        item
    }

    #[inline]
    pub(crate) fn remove(&mut self, item: u32) {
        let Entry { beside, leaf } = self.entries[item as usize];
        self.entries[beside[0] as usize].beside[1] = beside[1];
        self.entries[beside[1] as usize].beside[0] = beside[0];
        self.free_items.push(item);

        let node = &mut self.nodes[leaf as usize];
        node.len -= 1;
        let (mut at, mut moved) = (node.len, node.firsts[node.len % FANOUT]);
        while moved != item {
            at -= 1;
            std::mem::swap(&mut moved, &mut node.firsts[at % FANOUT]);
        }
        if at == 0 {
            self.forget_first(leaf, item);
        }
    }

    /// Mends the ancestors of `child`, which has lost its first item.
    fn forget_first(&mut self, mut child: u32, item: u32) {
        loop {
            let Node { len, parent, .. } = self.nodes[child as usize];
            let first = self.nodes[child as usize].firsts[0];
            // The border is first in the root, so the walk ends there at the latest.
            let node = &mut self.nodes[parent as usize];
            let at = node.position(item);
            if len == 0 {
                node.firsts.copy_within(at + 1..node.len, at);
                node.children.copy_within(at + 1..node.len, at);
                node.len -= 1;
                self.free_nodes.push(child);
            } else {
                node.firsts[at] = first;
            }
            if at > 0 {
                return;
            }
            child = parent;
        }
    }

    fn split_upwards(&mut self, leaf: u32) {
        const HALF: usize = FANOUT / 2;
        let mut full = leaf;
        while self.nodes[full as usize].len == FANOUT {
            if full == self.root {
                let mut root = Node::ROOT;
                root.children[0] = full;
                self.root = store(&mut self.nodes, &mut self.free_nodes, root);
                self.nodes[full as usize].parent = self.root;
                self.height += 1;
            }
            self.nodes[full as usize].len = HALF;
            let mut upper = self.nodes[full as usize].clone();
            let lower_first = upper.firsts[0];
            upper.firsts.copy_within(HALF.., 0);
            upper.children.copy_within(HALF.., 0);
            let sibling = store(&mut self.nodes, &mut self.free_nodes, upper.clone());
            for moved in 0..HALF {
                if full == leaf {
                    self.entries[upper.firsts[moved] as usize].leaf = sibling;
                } else {
                    self.nodes[upper.children[moved] as usize].parent = sibling;
                }
            }

            let parent = &mut self.nodes[upper.parent as usize];
            let at = parent.position(lower_first) + 1;
            parent.firsts.copy_within(at..parent.len, at + 1);
            parent.children.copy_within(at..parent.len, at + 1);
            (parent.firsts[at], parent.children[at]) = (upper.firsts[0], sibling);
            parent.len += 1;
            full = upper.parent;
        }
    }
}

/// Puts `value` in a freed place of `pool` if there is one, and returns its index.
#[inline]
fn store<T>(pool: &mut Vec<T>, free: &mut Vec<u32>, value: T) -> u32 {
    let index = free.pop().unwrap_or(pool.len() as u32);
    set_or_push(pool, index, value);
    index
}

/// Sets the data of an item fresh from [`SweepLine::insert_after`].
#[inline]
pub(crate) fn set_or_push<T>(pool: &mut Vec<T>, index: u32, value: T) {
    match pool.get_mut(index as usize) {
        Some(place) => *place = value,
        None => pool.push(value),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_a_plain_list_while_it_grows_and_shrinks() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut sequence = SweepLine::default();
        sequence.reset();
        let mut list = vec![BORDER];
        for step in 0..24_000 {
            let growing = step / 6000 % 2 == 0;
            if list.len() == 1 || rng.bool() == growing || (rng.u8(..3) > 0) == growing {
                let at = rng.usize(..list.len());
                list.insert(at + 1, sequence.insert_after(list[at]));
            } else {
                sequence.remove(list.remove(rng.usize(1..list.len())));
            }
            let at = rng.usize(..list.len());
            assert_eq!(sequence.beside(list[at], 1), list[(at + 1) % list.len()]);
            if step % 16 == 0 {
                let found = sequence.last_passing(|item| list[..=at].contains(&item));
                assert_eq!(found, list[at]);
            }
        }
        assert!(sequence.height >= 2);
    }
}
