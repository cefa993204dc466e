//! Writes small text FBX files, an object at a time.

use std::fmt::Display;

use itertools::Itertools;

const TICKS_PER_SECOND: f64 = 46_186_158_000.0;
pub const ROOT: usize = 0;
pub const BLENDER: &str = "Blender (stable FBX IO) - 3.4.1 - 4.37.1";

pub struct Fbx {
    pub creator: &'static str,
    /// The right, the up and the front axis: 1, 2 and 3 are x, y and z, and may be negative.
    pub axes: [i32; 3],
    objects: Vec<String>,
    connections: String,
}

pub fn array(name: &str, numbers: &[impl Display]) -> String {
    format!(
        "{name}: *{} {{\na: {}\n}}\n",
        numbers.len(),
        numbers.iter().join(",")
    )
}

/// Each property is a name, a type and a value.
pub fn properties(list: &[(&str, &str, &str)]) -> String {
    let line = |(name, kind, value): &(&str, &str, &str)| {
        format!("P: \"{name}\", \"{kind}\", \"\", \"A\",{value}\n")
    };
    format!("Properties70: {{\n{}}}\n", list.iter().map(line).join(""))
}

fn ticks(seconds: f64) -> i64 {
    (seconds * TICKS_PER_SECOND) as i64
}

impl Fbx {
    pub fn new() -> Self {
        Self {
            creator: "FBX SDK/FBX Plugins version 2020.1",
            axes: [1, 2, 3],
            objects: Vec::new(),
            connections: String::new(),
        }
    }

    /// `heading` is the object's kind, class and type, as in `["Model", "Model", "Mesh"]`.
    pub fn add(
        &mut self,
        heading: [&str; 3],
        name: &str,
        body: &str,
        owner: Option<usize>,
    ) -> usize {
        let (id, [kind, class, subtype]) = (self.objects.len() + 1, heading);
        self.objects.push(format!(
            "{kind}: {id}, \"{class}::{name}\", \"{subtype}\" {{\n{body}}}\n"
        ));
        if let Some(owner) = owner {
            self.connect(id, owner);
        }
        id
    }

    pub fn connect(&mut self, object: usize, owner: usize) {
        self.connections += &format!("C: \"OO\",{object},{owner}\n");
    }

    pub fn connect_to_property(&mut self, object: usize, owner: usize, property: &str) {
        self.connections += &format!("C: \"OP\",{object},{owner}, \"{property}\"\n");
    }

    pub fn node(&mut self, name: &str, parent: usize, body: &str) -> usize {
        self.add(["Model", "Model", "Null"], name, body, Some(parent))
    }

    pub fn bone(&mut self, name: &str, parent: usize, offset: &str, angles: &str) -> usize {
        let place = [("Lcl Translation", offset), ("Lcl Rotation", angles)];
        let body = properties(&place.map(|(name, value)| (name, name, value)));
        self.add(["Model", "Model", "LimbNode"], name, &body, Some(parent))
    }

    /// A square from -1 to 1 that faces +Z. Gives its node and its geometry.
    pub fn square(&mut self, name: &str, parent: usize, layers: &str) -> (usize, usize) {
        let node = self.add(["Model", "Model", "Mesh"], name, "", Some(parent));
        let body = array("Vertices", &[-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0])
            + &array("PolygonVertexIndex", &[0, 1, 2, -4])
            + layers;
        (
            node,
            self.add(["Geometry", "Geometry", "Mesh"], name, &body, Some(node)),
        )
    }

    pub fn deformer(&mut self, name: &str, geometry: Option<usize>) -> usize {
        self.add(["Deformer", "Deformer", "BlendShape"], name, "", geometry)
    }

    /// A channel whose shape has the same name, and moves the first corner by 1 in X and in Z.
    pub fn channel(&mut self, name: &str, deformer: usize) -> usize {
        let body = "DeformPercent: 0\n".to_owned() + &array("FullWeights", &[100]);
        let heading = ["Deformer", "SubDeformer", "BlendShapeChannel"];
        let channel = self.add(heading, name, &body, Some(deformer));
        let body = array("Indexes", &[0]) + &array("Vertices", &[1, 0, 1]);
        self.add(
            ["Geometry", "Geometry", "Shape"],
            name,
            &body,
            Some(channel),
        );
        channel
    }

    /// A square with these shapes. Gives their channels.
    pub fn face<const N: usize>(&mut self, parent: usize, shapes: [&str; N]) -> [usize; N] {
        let (_, geometry) = self.square("face", parent, "");
        let deformer = self.deformer("shapes", Some(geometry));
        shapes.map(|name| self.channel(name, deformer))
    }

    /// Gives the stack's layer.
    pub fn stack(&mut self, name: &str, span: Option<[f64; 2]>) -> usize {
        let body = span.map_or(String::new(), |span| {
            let [start, stop] = span.map(|seconds| ticks(seconds).to_string());
            properties(&[
                ("LocalStart", "KTime", &start),
                ("LocalStop", "KTime", &stop),
            ])
        });
        let stack = self.add(["AnimationStack", "AnimStack", ""], name, &body, None);
        self.add(["AnimationLayer", "AnimLayer", ""], "base", "", Some(stack))
    }

    /// Linear keys, each of seconds and a value, for one `part` of a property, such as `X`.
    pub fn animate(
        &mut self,
        layer: usize,
        object: usize,
        [property, part]: [&str; 2],
        keys: &[(f64, f64)],
    ) {
        let part = format!("d|{part}");
        let body = properties(&[(&part, "Number", "0")]);
        let node = self.add(
            ["AnimationCurveNode", "AnimCurveNode", ""],
            property,
            &body,
            Some(layer),
        );
        self.connect_to_property(node, object, property);
        let body = array(
            "KeyTime",
            &keys.iter().map(|key| ticks(key.0)).collect_vec(),
        ) + &array("KeyValueFloat", &keys.iter().map(|key| key.1).collect_vec())
            + &array("KeyAttrFlags", &[4])
            + &array("KeyAttrDataFloat", &[0; 4])
            + &array("KeyAttrRefCount", &[keys.len()]);
        let curve = self.add(["AnimationCurve", "AnimCurve", ""], "", &body, None);
        self.connect_to_property(curve, node, &part);
    }

    /// Takes a blend channel from 0 to 100 between two times.
    pub fn ramp(&mut self, layer: usize, channel: usize, from: f64, to: f64) {
        self.animate(
            layer,
            channel,
            ["DeformPercent"; 2],
            &[(from, 0.0), (to, 100.0)],
        );
    }

    /// Turns a node about one axis, in the first second.
    pub fn turn(&mut self, layer: usize, node: usize, axis: &str, [from, to]: [f64; 2]) {
        self.animate(
            layer,
            node,
            ["Lcl Rotation", axis],
            &[(0.0, from), (1.0, to)],
        );
    }

    pub fn text(&self) -> String {
        let mut settings = "P: \"UnitScaleFactor\", \"double\", \"\", \"\",100\n".to_owned();
        for (name, axis) in ["Coord", "Up", "Front"].iter().zip(self.axes) {
            for (suffix, value) in [("", axis.abs() - 1), ("Sign", axis.signum())] {
                settings += &format!("P: \"{name}Axis{suffix}\", \"int\", \"\", \"\",{value}\n");
            }
        }
        format!(
            "; FBX 7.4.0 project file\nFBXHeaderExtension: {{\nFBXVersion: 7400\nCreator: \"{}\"\n}}\n\
             GlobalSettings: {{\nProperties70: {{\n{settings}}}\n}}\n\
             Objects: {{\n{}}}\nConnections: {{\n{}}}\n",
            self.creator,
            self.objects.concat(),
            self.connections
        )
    }
}
