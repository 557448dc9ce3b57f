//! A sparse table of which columns cover which rows.

use std::ops::Index;

/// Sorted lists of indices, in one allocation.
#[derive(Clone, Debug)]
pub(super) struct Lists {
    /// Where each list starts, and where the last one ends.
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The total length of the lists.
    pub(super) fn entries(&self) -> usize {
        self.items.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.starts
            .array_windows()
            .map(|&[start, end]| &self.items[start..end])
    }

    /// For each index below `count`, the lists that hold it.
    pub(super) fn transposed(&self, count: usize) -> Self {
        let mut starts = vec![0; count + 1];
        for &item in &self.items {
            starts[item as usize] += 1;
        }
        for index in 1..=count {
            starts[index] += starts[index - 1];
        }
        let mut items = vec![0; self.items.len()];
        for list in (0..self.len()).rev() {
            for &item in &self[list] {
                starts[item as usize] -= 1;
                items[starts[item as usize]] = list as u32;
            }
        }
        Self { starts, items }
    }
}

impl Index<usize> for Lists {
    type Output = [u32];

    fn index(&self, list: usize) -> &[u32] {
        &self.items[self.starts[list]..self.starts[list + 1]]
    }
}

impl<List: IntoIterator<Item = u32>> FromIterator<List> for Lists {
    fn from_iter<All: IntoIterator<Item = List>>(lists: All) -> Self {
        let (mut starts, mut items) = (vec![0], Vec::new());
        for list in lists {
            items.extend(list);
            starts.push(items.len());
        }
        Self { starts, items }
    }
}

/// A covering problem.
#[derive(Clone, Debug)]
pub(super) struct Table {
    /// The columns that cover each row.
    pub rows: Lists,
    /// The rows that each column covers.
    pub columns: Lists,
    /// What the caller calls each column.
    pub names: Vec<u32>,
    /// Each row's Lagrange multiplier. Smaller tables inherit them as a good start.
    pub prices: Vec<f64>,
}

impl Table {
    pub(super) fn from_columns(columns: Lists, rows: usize, names: Vec<u32>) -> Self {
        Self {
            rows: columns.transposed(rows),
            columns,
            names,
            prices: vec![0.0; rows],
        }
    }

    /// The steps that it takes to read the table once.
    pub(super) fn size(&self) -> usize {
        self.rows.entries() + 2 * (self.rows.len() + self.columns.len()) + 20
    }

    /// The table of some rows and columns. Columns that no longer cover anything are left out too.
    pub(super) fn keeping(
        &self,
        row: impl Fn(usize) -> bool,
        column: impl Fn(usize) -> bool,
    ) -> Self {
        let rows: Vec<usize> = (0..self.rows.len()).filter(|&index| row(index)).collect();
        let useful = |index: usize| self.columns[index].iter().any(|&index| row(index as usize));
        let columns = (0..self.columns.len()).filter(|&index| column(index) && useful(index));
        let columns: Vec<usize> = columns.collect();
        self.excerpt(&rows, &columns, &mut vec![None; self.columns.len()])
    }

    /// The table of these sorted rows and columns. `places` is scratch space for each column, and
    /// must be `None` for those that these rows have but that are not wanted.
    pub(super) fn excerpt(
        &self,
        rows: &[usize],
        columns: &[usize],
        places: &mut [Option<u32>],
    ) -> Self {
        for (place, &column) in columns.iter().enumerate() {
            places[column] = Some(place as u32);
        }
        let renumbered = |&row: &usize| self.rows[row].iter().filter_map(|&c| places[c as usize]);
        let lists: Lists = rows.iter().map(renumbered).collect();
        Self {
            columns: lists.transposed(columns.len()),
            rows: lists,
            names: columns.iter().map(|&column| self.names[column]).collect(),
            prices: rows.iter().map(|&row| self.prices[row]).collect(),
        }
    }

    /// What is left to cover once these columns are taken.
    pub(super) fn after_taking(&self, columns: &[usize]) -> Self {
        let mut open = vec![true; self.rows.len()];
        for &row in columns.iter().flat_map(|&column| &self.columns[column]) {
            open[row as usize] = false;
        }
        self.keeping(|row| open[row], |_| true)
    }
}
