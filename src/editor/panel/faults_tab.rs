//! The Faults tab, which lists what `player check` finds. The fault that is clicked opens, with
//! what is wrong and how to mend it.

use egui::style::ScrollAnimation;
use egui::text::LayoutJob;
use egui::{Align, Color32, FontSelection, Frame, Layout, RichText, ScrollArea, TextWrapMode, Ui};

use crate::editor::colors;
use crate::editor::session::{Session, ShownFault};
use crate::faults::{Fault, Findings};

const SEARCHING: &str = "Looking for faults…";

enum Command {
    Show(usize),
    LetGo,
    Repair(Vec<String>),
}

/// The list shows the faults as they were found, and gathers what the user does with them.
struct List<'a> {
    shown: Option<&'a mut ShownFault>,
    /// A list that is out of date is greyed, and takes no clicks.
    is_up_to_date: bool,
    command: Option<Command>,
}

pub fn show(ui: &mut Ui, session: &mut Session) {
    session.keep_faults_up_to_date();
    let mut list = List {
        shown: session.shown_fault.as_mut(),
        is_up_to_date: session.faults.is_up_to_date(),
        command: None,
    };
    match session.faults.outcome() {
        Some(Ok(findings)) => list.show(ui, findings),
        Some(Err(error)) if list.is_up_to_date => drop(ui.label(error.to_string())),
        _ => drop(ui.label(SEARCHING)),
    }
    match list.command {
        None => {}
        Some(Command::Show(index)) => session.show_fault(index),
        Some(Command::LetGo) => session.let_go_of_fault(),
        Some(Command::Repair(lines)) => session.repair(&lines),
    }
}

impl List<'_> {
    fn show(&mut self, ui: &mut Ui, findings: &Findings) {
        ui.horizontal(|ui| self.show_heading(ui, findings));
        let list = ScrollArea::vertical().id_salt("faults").auto_shrink(false);
        list.drag_to_scroll(false).show(ui, |ui| {
            for (index, fault) in findings.faults.iter().enumerate() {
                ui.add_enabled_ui(self.is_up_to_date, |ui| self.show_fault(ui, index, fault));
            }
            for note in &findings.notes {
                ui.add_space(4.0);
                show_prose(ui, note, ui.visuals().weak_text_color());
            }
        });
    }

    fn show_heading(&mut self, ui: &mut Ui, findings: &Findings) {
        let heading = match findings.faults.len() {
            _ if !self.is_up_to_date => SEARCHING.to_owned(),
            0 => "No faults were found.".to_owned(),
            1 => "1 fault".to_owned(),
            count => format!("{count} faults"),
        };
        ui.label(RichText::new(heading).strong());
        if self.is_up_to_date {
            self.show_repair_button(ui, "Repair all", &findings.repairs);
        }
    }

    fn show_fault(&mut self, ui: &mut Ui, index: usize, fault: &Fault) {
        let is_open = self.shown.as_ref().is_some_and(|shown| shown.is(fault));
        let mut label = LayoutJob::default();
        append(&mut label, ui, RichText::new(fault.kind.title()).strong());
        let names = format!("  {}", fault.targets.join(", "));
        append(&mut label, ui, RichText::new(names));
        let row = ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
            ui.style_mut().wrap_mode = Some(TextWrapMode::Truncate);
            ui.selectable_label(is_open, label)
        });
        if row.inner.clicked() {
            self.command = Some(if is_open {
                Command::LetGo
            } else {
                Command::Show(index)
            });
        }
        if is_open {
            let details = Frame::group(ui.style()).show(ui, |ui| self.show_details(ui, fault));
            if self
                .shown
                .as_mut()
                .is_some_and(|shown| std::mem::take(&mut shown.is_new))
            {
                // A fault that opens at the foot of the list is brought into view.
                let area = details.response.rect.union(row.inner.rect);
                ui.scroll_to_rect_animation(area, None, ScrollAnimation::none());
            }
        }
    }

    fn show_details(&mut self, ui: &mut Ui, fault: &Fault) {
        ui.set_width(ui.available_width());
        ui.horizontal(|ui| {
            self.show_repair_button(ui, "Repair", &fault.repairs);
            if let Some(shown) = self.shown.as_mut().filter(|_| !fault.spots.is_empty()) {
                ui.checkbox(&mut shown.is_highlighted, "Highlight");
            }
        });
        for sentence in [&fault.message, &fault.advice] {
            show_prose(ui, sentence, ui.visuals().text_color());
        }
        for line in &fault.repairs {
            ui.code(line);
        }
    }

    fn show_repair_button(&mut self, ui: &mut Ui, label: &str, lines: &[String]) {
        let hint = "Write the lines under [repair] in the scene file";
        if !lines.is_empty() && ui.button(label).on_hover_text(hint).clicked() {
            self.command = Some(Command::Repair(lines.to_vec()));
        }
    }
}

/// The names in the sentence, which are in backticks, are coloured.
fn show_prose(ui: &mut Ui, sentence: &str, color: Color32) {
    let mut job = LayoutJob::default();
    for (part, color) in sentence
        .split('`')
        .zip([color, colors::PIN].into_iter().cycle())
    {
        append(&mut job, ui, RichText::new(part).color(color));
    }
    ui.label(job);
}

fn append(job: &mut LayoutJob, ui: &Ui, text: RichText) {
    text.append_to(job, ui.style(), FontSelection::Default, Align::Center);
}
