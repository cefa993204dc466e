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

/// A kind of file that is known, and is not read as a model or a take.
struct Foreign {
    what: &'static str,
    signatures: &'static [&'static [u8]],
    extensions: &'static [&'static str],
    advice: &'static str,
}

const THROUGH_BLENDER: &str = "import it into Blender, and export glTF 2.0 (.glb) with shape keys";
const FROM_ITS_PROGRAM: &str = "open it there, and export FBX with blend shapes";

/// The kinds that people take for a model.
const FOREIGN: [Foreign; 11] = [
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
        what: "a project of a modelling or character program",
        signatures: &[],
        extensions: &[
            "c4d",
            "ztl",
            "zpr",
            "duf",
            "ccproject",
            "ccavatar",
            "iavatar",
            "vroid",
            "mhm",
        ],
        advice: "open it there, and export FBX, glTF or VRM with blend shapes",
    },
    Foreign {
        what: "a mesh of a kind that is not read",
        signatures: &[],
        extensions: &["3ds", "3mf", "off", "wrl", "x3d"],
        advice: "import it into Blender or MeshLab, and export OBJ or PLY",
    },
    Foreign {
        what: "a zip or another archive",
        signatures: &[
            b"PK\x03\x04",
            b"7z\xbc\xaf",
            b"Rar!",
            b"\x1f\x8b",
            b"\xfd7zXZ",
        ],
        extensions: &["zip", "unitypackage", "tar", "bz2", "zst"],
        advice: "unpack it, and name the model or the folder that is in it",
    },
];

const AS_A_TEXTURE: &str =
    "give a model or a take; to put the picture on a model, name it as `texture` under [[mesh]]";

/// The kinds that often lie beside a model or a take, or are what one was saved from.
const OTHERS: [Foreign; 15] = [
    Foreign {
        what: "a JPEG picture",
        signatures: &[b"\xff\xd8\xff"],
        extensions: &["jpg", "jpeg"],
        advice: AS_A_TEXTURE,
    },
    Foreign {
        what: "a PNG picture",
        signatures: &[b"\x89PNG"],
        extensions: &["png"],
        advice: AS_A_TEXTURE,
    },
    Foreign {
        what: "a picture",
        signatures: &[b"GIF87a", b"GIF89a", b"\xabKTX"],
        extensions: &["gif", "bmp", "tga", "webp", "ppm", "pgm", "ktx2"],
        advice: AS_A_TEXTURE,
    },
    Foreign {
        what: "a picture of a kind that is not read",
        signatures: &[b"II*\0", b"MM\0*", b"8BPS", b"v/1\x01", b"#?RADIANCE"],
        extensions: &[
            "tif", "tiff", "psd", "exr", "hdr", "dds", "heic", "heif", "avif", "svg",
        ],
        advice: "give a model or a take; to use it as a `texture` under [[mesh]], save it as PNG",
    },
    Foreign {
        what: "a spreadsheet",
        signatures: &[],
        extensions: &["xlsx", "xlsm", "xls", "ods", "numbers"],
        advice: "save the sheet as CSV, which plays as a take",
    },
    Foreign {
        what: "a document",
        signatures: &[b"%PDF-", b"{\\rtf"],
        extensions: &["pdf", "doc", "docx", "odt", "rtf", "pages", "pptx"],
        advice: "give a model or a take; if it has the words of a sound, save them as plain text for --transcript",
    },
    Foreign {
        what: "a web page",
        signatures: &[b"<!DOCTYPE html", b"<!doctype html", b"<html"],
        extensions: &["html", "htm"],
        advice: "if you meant to download a file, use the page's link to the raw file",
    },
    Foreign {
        what: "a file of subtitles",
        signatures: &[b"WEBVTT"],
        extensions: &["srt", "vtt", "ass", "ssa", "sbv", "lrc", "ttml"],
        advice: "give it with --transcript, beside the sound that it belongs to",
    },
    Foreign {
        what: "an OBJ's material library",
        signatures: &[],
        extensions: &["mtl"],
        advice: "name the .obj, which finds its materials itself",
    },
    Foreign {
        what: "a file of arrays from Python, MATLAB or the like",
        signatures: &[b"\x93NUMPY", b"\x89HDF", b"MATLAB 5", b"PAR1\x15"],
        extensions: &["npy", "npz", "pkl", "pt", "pth", "h5", "mat", "parquet"],
        advice: "save the weights as CSV, with a row for each frame and a header of the shapes' names",
    },
    Foreign {
        what: "a BVH motion capture",
        signatures: &[b"HIERARCHY"],
        extensions: &["bvh"],
        advice: "import it into Blender, and export FBX, which plays as a take",
    },
    Foreign {
        what: "a MikuMikuDance motion",
        signatures: &[b"Vocaloid Motion"],
        extensions: &["vmd"],
        advice: "load it on its model in Blender with MMD Tools, and export FBX, which plays as a take",
    },
    Foreign {
        what: "an asset of Unity or Unreal Engine",
        signatures: &[
            b"%YAML 1.1\n%TAG !u!",
            b"%YAML 1.1\r\n%TAG !u!",
            b"UnityFS",
            b"\xc1\x83\x2a\x9e",
        ],
        extensions: &["prefab", "uasset"],
        advice: "export it from that editor as FBX",
    },
    Foreign {
        what: "macOS's record of another file's attributes",
        signatures: &[b"\0\x05\x16\x07"],
        extensions: &[],
        advice: "name the file whose name has no `._` in front",
    },
    Foreign {
        what: "a program",
        signatures: &[b"\x7fELF", b"MZ\x90\0"],
        extensions: &["exe"],
        advice: "give a scene, a model, a take or a sound",
    },
];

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
    match files::extension(path).as_str() {
        // A VRM animation is a glTF, which some programs write as text.
        "vrma" => "gltf".to_owned(),
        extension => extension.to_owned(),
    }
}

/// An error that says what a file is, if it is a kind of model that is known and not read.
pub fn foreign_file_error(files: &dyn Files, path: &Path) -> Option<Error> {
    error_among(FOREIGN.iter(), files, path)
}

/// An error that says what a file is, if it is of any known kind that is no model and no take.
pub fn unusable_file_error(files: &dyn Files, path: &Path) -> Option<Error> {
    error_among(FOREIGN.iter().chain(&OTHERS), files, path)
}

fn error_among(
    mut kinds: impl Iterator<Item = &'static Foreign> + Clone,
    files: &dyn Files,
    path: &Path,
) -> Option<Error> {
    let head = files.head(path);
    let mut extension = extension_by_head(&head, path);
    if head.starts_with(b"<") && String::from_utf8_lossy(&head).contains("<COLLADA") {
        extension = "dae".to_owned();
    }
    let start = head.trim_ascii_start();
    let has_signature = |kind: &&Foreign| kind.signatures.iter().any(|own| start.starts_with(own));
    let by_content = kinds.clone().find(has_signature);
    let by_name = kinds.find(|kind| kind.extensions.contains(&extension.as_str()));
    // Spreadsheets and many other kinds are archives, and only their names tell them apart.
    let kind = match by_content {
        Some(kind) if !kind.extensions.contains(&"zip") => kind,
        _ => by_name.or(by_content)?,
    };
    let error = Error::new(format!("`{}` is {}", files::name(path), kind.what));
    Some(error.in_file(path).help(kind.advice))
}
