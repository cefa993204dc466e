//! An output is whole and is what it says, or is not written.
