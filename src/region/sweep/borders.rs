//! Where the sweep enters and leaves its slab.

use super::Sweep;
use crate::region::NONE;
use crate::sweep_line::BORDER;

impl Sweep {
    /// Works out the windings, now that the line has all its edges, and starts their pieces.
    pub(super) fn enter_slab(&mut self) {
        self.is_in_slab = true;
        let (mut below, mut item) = (BORDER, self.line.beside(BORDER, 1));
        while item != BORDER {
            self.put(item, self.segments[item as usize], below);
            self.start_piece(item, below);
            self.note_border_piece(item, 0);
            (below, item) = (item, self.line.beside(item, 1));
        }
    }

    pub(super) fn leave_slab(&mut self) {
        let mut item = self.line.beside(BORDER, 1);
        while item != BORDER {
            let segment = &self.segments[item as usize];
            if segment.piece != NONE && !segment.is_filled_above {
                let piece = &mut self.pieces[segment.piece as usize];
                (piece.start, piece.crossed) = (segment.right, NONE);
            }
            self.note_border_piece(item, 1);
            item = self.line.beside(item, 1);
        }
    }

    fn note_border_piece(&mut self, item: u32, border: usize) {
        let segment = &self.segments[item as usize];
        self.has_clean_borders &= segment.piece != NONE && segment.edge_count == 1;
        self.border_pieces.resize(self.items.len(), [NONE; 2]);
        self.border_pieces[segment.edge as usize][border] = segment.piece;
    }
}
