//! Draws messages in boxes over the picture, one above another, so that none covers another or
//! reaches the controls. The mouse goes through them. Sizes are in points.

use egui::{Color32, FontId, LayerId, Order, Rect, Vec2, vec2};

const MARGIN: f32 = 10.0;
const PADDING: f32 = 9.0;
const GAP: f32 = 4.0;
const FONT_SIZE: f32 = 12.0;

#[derive(Clone, Copy)]
pub struct Message<'a> {
    pub text: &'a str,
    pub background: Color32,
    pub edge: Edge,
}

/// The edge of the picture that a message keeps to.
#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Top,
    Bottom,
    /// The bottom, on the right.
    BottomRight,
}

/// Earlier messages get their room first. One that is too long for what is left is cut short.
pub fn show<'a>(
    context: &egui::Context,
    picture: Rect,
    messages: impl Iterator<Item = Message<'a>>,
) {
    let painter = context.layer_painter(LayerId::new(Order::Foreground, "messages".into()));
    let mut room = picture.shrink(MARGIN);
    for Message {
        text,
        background,
        edge,
    } in messages
    {
        let width = room.width() - 2.0 * PADDING;
        let font = FontId::monospace(FONT_SIZE);
        let lines = painter.layout(text.to_owned(), font, Color32::WHITE, width);
        let Some(area) = take_room(&mut room, lines.size() + Vec2::splat(2.0 * PADDING), edge)
        else {
            return;
        };
        painter.rect_filled(area, 5.0, background);
        let within = painter.with_clip_rect(area.shrink(PADDING / 2.0));
        within.galley(area.min + Vec2::splat(PADDING), lines, Color32::WHITE);
    }
}

/// Takes a box out of `room`, at one edge. `None` if not even a line of text would fit.
fn take_room(room: &mut Rect, size: Vec2, edge: Edge) -> Option<Rect> {
    let size = size.min(room.size());
    if size.min_elem() < FONT_SIZE + PADDING {
        return None;
    }
    let corner = match edge {
        Edge::Top => room.left_top(),
        Edge::Bottom => room.left_bottom() - vec2(0.0, size.y),
        Edge::BottomRight => room.right_bottom() - size,
    };
    match edge {
        Edge::Top => room.min.y += size.y + GAP,
        Edge::Bottom | Edge::BottomRight => room.max.y -= size.y + GAP,
    }
    Some(Rect::from_min_size(corner, size))
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;

    use super::*;

    #[test]
    fn boxes_of_any_size_keep_apart_and_within_the_picture() {
        let picture = Rect::from_min_size(egui::Pos2::ZERO, vec2(300.0, 200.0));
        let mut room = picture;
        let wanted = [
            (40.0, Edge::Bottom),
            (90.0, Edge::Top),
            (500.0, Edge::Bottom),
            (30.0, Edge::Top),
        ];
        let boxes = wanted.map(|(height, edge)| take_room(&mut room, vec2(900.0, height), edge));
        let boxes = Vec::from_iter(boxes.into_iter().flatten());
        assert_eq!(boxes.len(), 3);
        assert!(boxes.iter().all(|&area| picture.contains_rect(area)));
        assert!(
            boxes
                .iter()
                .tuple_combinations()
                .all(|(a, b)| !a.intersects(*b))
        );
    }
}
