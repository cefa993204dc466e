//! What differs between the programs that write FBX, in ways that the files do not state.

#[derive(Clone, Copy, PartialEq)]
pub enum Exporter {
    /// Its materials' colours are linear, its shapes have the names that the user gave them, and
    /// hiding an object does not hide its children.
    Blender,
    Other,
}

impl Exporter {
    pub fn of(scene: &ufbx::Scene) -> Self {
        // A converter replaces the creator, and keeps the name of the original application.
        let metadata = &scene.metadata;
        let names = [&metadata.creator, &metadata.original_application.name];
        if names.iter().any(|name| name.starts_with("Blender")) {
            Self::Blender
        } else {
            Self::Other
        }
    }
}
