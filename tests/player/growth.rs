//! Large scenes and takes load whole, or are refused at a stated limit.
