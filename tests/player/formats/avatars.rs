//! Avatars with bones for the eyes and jaw, and VRM's rules of gaze, binds and drawing order.
