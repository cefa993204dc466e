//! What files hold, as plain data in no format's terms.
//!
//! Every model reader returns a [`Model`] and every take reader a [`Take`]. Readers check all
//! indices, so the code that uses these types may index without checking again.

mod binding;
mod clip;
mod contents;
mod joint;
mod material;
mod shape;
mod summary;
mod surface;
mod take;
mod unique_names;

pub use binding::{Binding, Bone, Influence, normal_matrix};
pub use clip::{Clip, FreedomCurve, RotationCurve, WeightCurve};
pub use contents::{EncodedImage, Model, ModelMesh, NamedShape};
pub use joint::{Freedom, Joint, Transform};
pub use material::{Alpha, Material, Sampling, Wrap};
pub use shape::{IndexedDelta, Shape, ShapeBase, TargetFile};
pub use summary::MeshSummary;
pub use surface::{Corner, FaceSignature, Group, Surface};
pub use take::{Column, Take};
pub use unique_names::UniqueNames;
