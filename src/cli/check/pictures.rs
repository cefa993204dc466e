//! Draws the pictures of the HTML report: where each fault is, and what each shape does.

use glam::{UVec2, Vec2, Vec3};
use itertools::{Itertools, chain};

use crate::cli::frame_writer::progress_bar;
use crate::console::{MethodNote, Warnings};
use crate::deform::{self, Sight};
use crate::error::{Error, Result};
use crate::facs::{FaultKind, au};
use crate::faults::Fault;
use crate::formats::media::picture;
use crate::motion::{self, NamedValues, Overrides, Pose};
use crate::render::{Camera, Framing, Renderer, Shot, Style};
use crate::scene::{ChannelId, Scene};

/// The sides of the square pictures, in pixels.
const FAULT_SIDE: u32 = 400;
const SHAPE_SIDE: u32 = 224;
const JPEG_QUALITY: u8 = 78;
/// No more is drawn once the pictures have this many bytes. As text in the page they grow by a
/// third, and by a third again in a mail, which then stays under the usual limit of 20 MB.
const MAX_BYTES: usize = 10_000_000;
/// Every report has this background, since a heat map's grey would be lost on a pale one.
const BACKGROUND: Vec3 = Vec3::new(0.2, 0.22, 0.26);
/// A close-up is highlighted too if it takes in less than this fraction of the whole view's width.
const SMALL_PART: f32 = 0.45;

pub struct Pictures {
    /// The head at rest.
    pub portrait: Picture,
    /// The figures of each fault. A fault that is nowhere on the face has none.
    pub faults: Vec<Vec<Figure>>,
    /// Each target's shape, and its heat map. The list ends early if the pictures grew too large.
    pub shapes: Vec<[Picture; 2]>,
}

pub struct Picture {
    pub jpeg: Vec<u8>,
    pub side: u32,
}

pub struct Figure {
    pub picture: Picture,
    /// Names in it are in backticks.
    pub caption: String,
    /// The part of the picture that the close-ups show, if that is small.
    pub ring: Option<Ring>,
}

/// A circle, in widths of its picture, from the top left.
pub struct Ring {
    pub center: Vec2,
    pub radius: f32,
}

/// A camera for a square picture, and the meshes that are left out of that.
struct View {
    camera: Camera,
    hidden: Vec<String>,
}

struct Photographer<'a> {
    renderer: &'a mut Renderer,
    scene: &'a Scene,
    framing: Framing,
    byte_count: usize,
    method_note: MethodNote,
    warnings: Warnings,
}

pub fn draw(renderer: &mut Renderer, scene: &Scene, faults: &[Fault]) -> Result<Pictures> {
    let mut photographer = Photographer {
        method_note: MethodNote::new(renderer.driver.is_software),
        renderer,
        scene,
        framing: Framing::of(scene),
        byte_count: 0,
        warnings: Warnings::default(),
    };
    let mut pictures = Pictures {
        portrait: photographer.portrait()?,
        faults: Vec::new(),
        shapes: Vec::new(),
    };
    let progress = progress_bar(faults.len() + scene.rig.targets.len())?;
    for fault in progress.wrap_iter(faults.iter()) {
        pictures.faults.push(photographer.fault(fault)?);
    }
    for target in progress.wrap_iter(scene.channels.target_ids()) {
        if photographer.is_full() {
            break;
        }
        pictures
            .shapes
            .push(photographer.shape(target, SHAPE_SIDE)?);
    }
    Ok(pictures)
}

/// A shape such as `mouthClose` only undoes an open jaw, so it is shown with the target that opens it.
pub fn jaw_opened_for(scene: &Scene, target: ChannelId) -> Option<ChannelId> {
    let link = scene.face.links(au::JAW_DROP).next()?;
    let is_needed = scene.face.need_an_open_jaw.contains(&target);
    is_needed.then_some(link.target)
}

impl Photographer<'_> {
    fn is_full(&self) -> bool {
        self.byte_count >= MAX_BYTES
    }

    fn portrait(&mut self) -> Result<Picture> {
        let pose = motion::pose(self.scene, 0.0, &Overrides::rest());
        let view = View::of(&self.framing.of_the_head());
        self.take(&pose, &view, None, FAULT_SIDE)
    }

    fn fault(&mut self, fault: &Fault) -> Result<Vec<Figure>> {
        if self.is_full() {
            return Ok(Vec::new());
        }
        let pose = self.pose(&fault.pose);
        let heat = fault.heat(&self.scene.rig);
        // These faults are seen by comparing two whole shapes, and not by looking closely at one.
        let is_of_a_pair = matches!(fault.kind, FaultKind::Duplicate | FaultKind::Swapped);
        match Sight::of_fault(self.scene, &pose, &heat, fault.kind) {
            Some(sight) if !is_of_a_pair => self.place(fault, &pose, &heat, &sight),
            _ => self.shapes_named_by(fault),
        }
    }

    /// The whole head with the fault highlighted, then close-ups of it with and without its pose.
    fn place(
        &mut self,
        fault: &Fault,
        pose: &Pose,
        heat: &[Vec<f32>],
        sight: &Sight,
    ) -> Result<Vec<Figure>> {
        // A head that has been cut open is hard to know, so only the close-ups are uncovered.
        let whole = View::of(&self.framing.taking_in(sight));
        let close = View::of(&self.framing.close_on(sight)).uncovering(sight);
        let ring = Ring::round(&close.camera, &whole.camera)
            .filter(|ring| sight.is_covered() || 2.0 * ring.radius < SMALL_PART);

        let mut shots = vec![(pose, &whole, Some(heat), place_caption(sight))];
        if sight.is_covered() {
            shots.push((pose, &close, Some(heat), "Closer, and uncovered"));
        } else if ring.is_some() {
            shots.push((pose, &close, Some(heat), "Closer"));
        }
        let caption = pose_caption(&fault.pose);
        if let Some(caption) = &caption {
            shots.push((pose, &close, None, caption));
        }
        let neutral = self.pose(&NamedValues::new());
        shots.push((&neutral, &close, None, "Neutral"));

        let mut figures = Vec::new();
        for (pose, view, heat, caption) in shots {
            let picture = self.take(pose, view, heat, FAULT_SIDE)?;
            figures.push(Figure::new(picture, caption.to_owned()));
        }
        figures[0].ring = ring;
        Ok(figures)
    }

    /// The first two of a fault's targets that the rig has, each alone.
    fn shapes_named_by(&mut self, fault: &Fault) -> Result<Vec<Figure>> {
        let scene = self.scene;
        let names = fault.targets.iter();
        let targets = names.filter_map(|name| scene.rig.target_named(name));
        let mut figures = Vec::new();
        for target in targets.unique().take(2) {
            let [shape, heat] = self.shape(target, FAULT_SIDE)?;
            let name = &scene.channels[target].name;
            figures.push(Figure::new(shape, format!("`{name}`")));
            figures.push(Figure::new(heat, "What it moves".to_owned()));
        }
        Ok(figures)
    }

    /// A target alone, and its heat map.
    fn shape(&mut self, target: ChannelId, side: u32) -> Result<[Picture; 2]> {
        let shown = chain([target], jaw_opened_for(self.scene, target));
        let pose = self.pose(&shown.map(|id| (self.scene.channels.key(id), 1.0)).collect());
        let heat = deform::channel_heat(self.scene, target);
        let mut heated = pose.clone();
        let mut sight = Sight::front_unless_hidden(self.scene, &heated, &heat);
        // A shape may put a part away inside the head, and then the part is shown where it was.
        if sight.as_ref().is_some_and(Sight::is_covered) {
            heated = self.pose(&NamedValues::new());
            sight = Sight::front_unless_hidden(self.scene, &heated, &heat);
        }

        // Shapes share one view of the face, so that they can be compared, unless that misses one.
        let mut view = View::of(&self.framing.of_the_face());
        sight.take_if(|sight| view.shows(sight));
        if let Some(sight) = &sight {
            view = View::of(&self.framing.taking_in(sight));
        }
        let shape = self.take(&pose, &view, None, side)?;
        if let Some(sight) = &sight {
            view = view.uncovering(sight);
        }
        Ok([shape, self.take(&heated, &view, Some(&heat), side)?])
    }

    /// A face with only these channels on. Targets that have a weight at rest would blur them.
    fn pose(&self, values: &NamedValues) -> Pose {
        let channels = &self.scene.channels;
        let resting = channels.target_ids().filter(|&id| channels[id].rest != 0.0);
        let mut overrides = Overrides::rest();
        overrides
            .set
            .extend(resting.map(|id| (channels.key(id), 0.0)));
        overrides.set.extend(values.clone());
        motion::pose(self.scene, 0.0, &overrides)
    }

    fn take(
        &mut self,
        pose: &Pose,
        view: &View,
        heat: Option<&[Vec<f32>]>,
        side: u32,
    ) -> Result<Picture> {
        let mut style = Style::of(self.scene);
        style.hidden = view.hidden.clone();
        style.view.size = UVec2::splat(side);
        style.view.background = BACKGROUND;
        style.heat = heat.map(<[_]>::to_vec);
        let readback = self.renderer.render(Shot {
            scene: self.scene,
            pose,
            camera: &view.camera,
            style: &style,
        });
        self.warnings.show(&self.renderer.faults.take());
        self.method_note.show(self.renderer);

        let mut jpeg = Vec::new();
        picture::encode_jpeg(&mut jpeg, &readback?.finish(), JPEG_QUALITY).map_err(Error::new)?;
        self.byte_count += jpeg.len();
        Ok(Picture { jpeg, side })
    }
}

impl View {
    fn of(framing: &Framing) -> Self {
        Self {
            camera: framing.camera(1.0),
            hidden: Vec::new(),
        }
    }

    /// Whether this view, which is from the front, has the sight's region in it.
    fn shows(&self, sight: &Sight) -> bool {
        let place = self.camera.project(sight.region.center());
        sight.is_from_the_front() && place.is_some_and(|place| place == place.saturate())
    }

    fn uncovering(self, sight: &Sight) -> Self {
        Self {
            camera: self.camera.cut_at(sight.cut),
            hidden: sight.hidden.clone(),
        }
    }
}

impl Figure {
    fn new(picture: Picture, caption: String) -> Self {
        Self {
            picture,
            caption,
            ring: None,
        }
    }
}

impl Ring {
    /// The circle in the picture of `whole` that just fits in the picture of `close`.
    fn round(close: &Camera, whole: &Camera) -> Option<Self> {
        let center = whole.project(close.target)?;
        let edge = whole.project(close.unproject(Vec2::new(1.0, 0.5), close.target))?;
        let radius = center.distance(edge);
        Some(Self { center, radius })
    }
}

fn place_caption(sight: &Sight) -> &'static str {
    if sight.is_covered() {
        "Where it is, under the surface"
    } else if sight.direction.z < -0.1 {
        "Where it is, from behind"
    } else {
        "Where it is"
    }
}

/// Returns `None` for a pose in which nothing is on.
fn pose_caption(pose: &NamedValues) -> Option<String> {
    let on = pose.iter().filter(|(_, value)| **value != 0.0);
    let settings = Vec::from_iter(on.map(|(name, value)| format!("`{name}` = {value}")));
    match settings.len() {
        0 => None,
        1 | 2 => Some(settings.join(", ")),
        count => Some(format!("With {count} shapes on")),
    }
}
