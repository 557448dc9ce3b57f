//! Disjoint sets of small numbers (union-find).

pub(super) struct Groups {
    parents: Vec<u32>,
    sizes: Vec<u32>,
}

impl Groups {
    pub fn new(count: usize) -> Self {
        Self {
            parents: (0..count as u32).collect(),
            sizes: vec![1; count],
        }
    }

    /// The member that stands for its group.
    pub fn leader(&self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            member = self.parents[member as usize];
        }
        member
    }

    pub fn size(&self, member: u32) -> u32 {
        self.sizes[self.leader(member) as usize]
    }

    /// False if they were one group already.
    pub fn join(&mut self, a: u32, b: u32) -> bool {
        let mut leaders = [a, b].map(|member| self.leader(member) as usize);
        leaders.sort_by_key(|&leader| self.sizes[leader]);
        let [small, large] = leaders;
        if small != large {
            self.parents[small] = large as u32;
            self.sizes[large] += self.sizes[small];
        }
        small != large
    }
}
