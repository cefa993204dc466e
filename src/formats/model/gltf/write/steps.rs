//! The steps of writing a glTF: open the originals, change or add nodes and meshes, and add the clip.

use std::io::{self, Write};

use itertools::{Itertools, chain};
use serde_json::Value;

use super::document::Document;
use super::export::{Export, WriteOptions};
use super::json::{self, items};
use super::writer::{OpenOriginal, Writer};
use super::{originals, vrm};
use crate::error::{Error, Result};
use crate::files::Files;
use crate::formats::model::gltf::read::DRACO;

/// A finished glTF, and what the user should know of it.
pub struct Glb {
    document: Document,
    pub warnings: Vec<Error>,
}

impl Glb {
    pub fn write_to(self, out: &mut dyn Write) -> io::Result<()> {
        self.document.write_glb(out)
    }
}

/// The originals, and the files that they name, are read from `files`.
pub fn write(export: &Export, options: &WriteOptions, files: &dyn Files) -> Result<Glb> {
    let mut writer = Writer::new(export);
    open_originals(&mut writer, files)?;
    add_copyrights(&mut writer);
    let data_in_use = writer.document.data_in_use();

    writer.add_nodes();
    for mesh in &export.meshes {
        let in_this_mesh =
            |error: Error| error.prefixed(format!("`{}` cannot be exported: ", mesh.name));
        writer.add_mesh(mesh).map_err(in_this_mesh)?;
    }
    if options.is_clip_only {
        writer.leave_only_what_the_clip_needs()?;
    }
    writer.finish_skins();
    writer.add_clip(options.clip_name);
    if !options.is_clip_only {
        vrm::list_added_materials(&mut writer.document.json);
        forget_unused_draco(&mut writer.document);
        writer.document.prune(&data_in_use);
    }
    Ok(Glb {
        document: writer.document,
        warnings: writer.warnings,
    })
}

fn open_originals(writer: &mut Writer, files: &dyn Files) -> Result<()> {
    for original in &writer.export.originals {
        let in_this_file = |error: Error| error.in_file(&original.path);
        let (document, file) =
            originals::open(original, files, &mut writer.warnings).map_err(in_this_file)?;
        writer.originals.push(OpenOriginal {
            file,
            first_node: writer.document.count("nodes"),
            first_accessor: writer.document.count("accessors"),
        });
        if writer.originals.len() == 1 {
            writer.document = document;
        } else {
            let warning = writer.document.append(document);
            writer.warnings.extend(warning.map(in_this_file));
        }
    }
    Ok(())
}

fn add_copyrights(writer: &mut Writer) {
    let of_originals = writer
        .originals
        .iter()
        .flat_map(|original| &original.file.json.asset.copyright);
    let notices = chain(of_originals, &writer.export.copyrights)
        .unique()
        .join("\n");
    if !notices.is_empty() {
        json::set(&mut writer.document.json, "asset/copyright", notices);
    }
}

/// A program without Draco's decoder refuses a file that requires it, even if no mesh does.
fn forget_unused_draco(document: &mut Document) {
    let is_compressed = |primitive: &Value| primitive["extensions"].get(DRACO).is_some();
    let meshes = items(&document.json["meshes"]).iter();
    if !meshes
        .flat_map(|mesh| items(&mesh["primitives"]))
        .any(is_compressed)
    {
        for list_name in ["extensionsUsed", "extensionsRequired"] {
            json::retain(&mut document.json, list_name, |name| name != DRACO);
        }
    }
}
