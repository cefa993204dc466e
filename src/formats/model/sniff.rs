//! Tells what a file is from its first bytes, whatever it is called.

use std::path::Path;

use crate::error::Error;
use crate::files::{self, Files};

/// How a file of a format that is read begins, and that format's extension.
const READABLE: [(&[u8], &str); 5] = [
    (b"glTF", "glb"),
    (b"Kaydara FBX Binary", "fbx"),
    (b"; FBX", "fbx"),
    (b"ply\n", "ply"),
    (b"ply\r", "ply"),
];

/// A kind of file that people take for a model, and that is not read.
struct Foreign {
    what: &'static str,
    signatures: &'static [&'static [u8]],
    extensions: &'static [&'static str],
    advice: &'static str,
}

const THROUGH_BLENDER: &str = "import it into Blender, and export glTF 2.0 (.glb) with shape keys";
const FROM_ITS_PROGRAM: &str = "open it there, and export FBX with blend shapes";

const FOREIGN: [Foreign; 10] = [
    Foreign {
        what: "a Git LFS pointer, and not the file that it stands for",
        signatures: &[b"version https://git-lfs"],
        extensions: &[],
        advice: "run `git lfs pull`, or download the file itself from the repository's page",
    },
    Foreign {
        what: "a Blender file",
        signatures: &[b"BLENDER"],
        extensions: &["blend"],
        advice: "open it in Blender, and export glTF 2.0 (.glb) with shape keys",
    },
    Foreign {
        what: "a Maya scene",
        signatures: &[b"//Maya ASCII", b"FOR4", b"FOR8"],
        extensions: &["ma", "mb"],
        advice: FROM_ITS_PROGRAM,
    },
    Foreign {
        what: "a 3ds Max scene",
        signatures: &[],
        extensions: &["max"],
        advice: FROM_ITS_PROGRAM,
    },
    Foreign {
        what: "a USD scene",
        signatures: &[b"#usda", b"PXR-USDC"],
        extensions: &["usd", "usda", "usdc", "usdz"],
        advice: THROUGH_BLENDER,
    },
    Foreign {
        what: "a COLLADA file",
        signatures: &[],
        extensions: &["dae"],
        advice: THROUGH_BLENDER,
    },
    Foreign {
        what: "an Alembic cache",
        signatures: &[b"Ogawa"],
        extensions: &["abc"],
        advice: "import it into Blender, and export the frames that you need as OBJ files",
    },
    Foreign {
        what: "a MikuMikuDance model",
        signatures: &[b"PMX ", b"Pmd"],
        extensions: &["pmx", "pmd"],
        advice: "import it into Blender with MMD Tools, and export glTF 2.0 (.glb)",
    },
    Foreign {
        what: "an STL file, whose triangles share no vertices",
        signatures: &[],
        extensions: &["stl"],
        advice: "import it into Blender or MeshLab, and export OBJ or PLY",
    },
    Foreign {
        what: "a zip or another archive",
        signatures: &[b"PK\x03\x04", b"7z\xbc\xaf", b"Rar!"],
        extensions: &["zip", "unitypackage"],
        advice: "unpack it, and name the model or the folder that is in it",
    },
];

impl Foreign {
    fn matches(&self, head: &[u8], extension: &str) -> bool {
        let has_a_signature = self.signatures.iter().any(|start| head.starts_with(start));
        has_a_signature || self.extensions.contains(&extension)
    }
}

/// The extension that a file's content calls for, or else the one that it has.
pub fn true_extension(files: &dyn Files, path: &Path) -> String {
    extension_by_head(&files.head(path), path)
}

fn extension_by_head(head: &[u8], path: &Path) -> String {
    for (signature, extension) in READABLE {
        if head.starts_with(signature) {
            return extension.to_owned();
        }
    }
    files::extension(path)
}

/// An error that says what a file is, if it is of a kind that is known and not read.
pub fn foreign_file_error(files: &dyn Files, path: &Path) -> Option<Error> {
    let head = files.head(path);
    let mut extension = extension_by_head(&head, path);
    if head.starts_with(b"<") && String::from_utf8_lossy(&head).contains("<COLLADA") {
        extension = "dae".to_owned();
    }
    let kind = FOREIGN
        .iter()
        .find(|kind| kind.matches(&head, &extension))?;
    Some(
        Error::new(format!("`{}` is {}", files::name(path), kind.what))
            .in_file(path)
            .help(kind.advice),
    )
}
