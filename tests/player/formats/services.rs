//! Takes as trackers, speech services and lip-sync programs write them.
