//! What a print shop gets.

use std::num::NonZeroUsize;

pub struct PrintRequest {
    pub letters_in_a_file: NonZeroUsize,
}
