//! Results as text: tables that are Markdown too.

use std::fmt::{self, Display, Formatter};

use super::{Conditions, Drawing, Results, Row, StageResults};

impl Display for Conditions {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self { adapter, size: [width, height], quality, .. } = self;
        let kind = if self.software { ", a software adapter: these are CPU times, not a GPU's" } else { "" };
        writeln!(
            out,
            "Measured on {adapter}{kind}.\nPictures are {width}x{height}, {quality} preset. Times are milliseconds.\n"
        )
    }
}

impl Display for Results {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.conditions.fmt(out)?;
        let summary = |row: &Row| {
            let times = [row.tick_ms, row.tick_p95_ms, row.cpu_ms, row.bare_ms, row.tick_ms / row.bare_ms];
            let times = times.map(Some).into_iter().chain([row.frame_ms]).map(number);
            [row.bullets, row.live].map(grouped).into_iter().chain(times).collect()
        };
        let headings = ["bullets", "live", "tick", "tick p95", "CPU", "bare", "tick / bare", "frame"];
        table(out, &headings, self.results.iter().map(summary))?;

        let mut passes = Vec::new();
        for pass in self.results.iter().flat_map(|row| &row.passes) {
            if !passes.contains(&pass.name) {
                passes.push(pass.name);
            }
        }
        if !passes.is_empty() {
            let times = |row: &Row| {
                let time = |name: &&str| {
                    number(row.passes.iter().find(|pass| pass.name == *name).map(|pass| pass.ms))
                };
                [grouped(row.bullets)].into_iter().chain(passes.iter().map(time)).collect()
            };
            table(out, &[&["passes at"], &passes[..]].concat(), self.results.iter().map(times))?;
        }

        for row in &self.results {
            if let Some(Drawing { draw_ms, bare_draw_ms }) = row.drawing {
                let bullets = grouped(row.bullets);
                writeln!(
                    out,
                    "Drawing {bullets} bullets adds {draw_ms:.2}; bare quads take {bare_draw_ms:.2}."
                )?;
            }
        }
        let [simulated, drawn] = [self.most_simulated_at_60hz, self.most_drawn_at_60hz]
            .map(|most| most.map_or("none of these".to_owned(), grouped));
        write!(out, "The largest count that holds 60 Hz: {simulated} simulated, {drawn} drawn.")
    }
}

impl Display for StageResults {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.conditions.fmt(out)?;
        if !self.passes.is_empty() {
            table(
                out,
                &["pass", "mean"],
                self.passes.iter().map(|pass| vec![pass.name.to_owned(), number(Some(pass.ms))]),
            )?;
        }
        let Self { level, frames, frame_ms, frame_p99_ms, .. } = self;
        write!(
            out,
            "{level}, over {frames} frames of two ticks each: median {frame_ms:.2}, p99 {frame_p99_ms:.2}."
        )
    }
}

/// Writes a right-aligned table, followed by an empty line.
fn table(out: &mut Formatter, headings: &[&str], rows: impl Iterator<Item = Vec<String>>) -> fmt::Result {
    let mut lines = vec![headings.iter().map(ToString::to_string).collect::<Vec<_>>()];
    lines.extend(rows);
    let width = |column: usize| lines.iter().map(|line| line[column].len()).fold(3, usize::max);
    let widths: Vec<_> = (0..headings.len()).map(width).collect();
    lines.insert(1, widths.iter().map(|&width| format!("{:->width$}", ":")).collect());
    for line in lines {
        line.iter().zip(&widths).try_for_each(|(cell, &width)| write!(out, "| {cell:>width$} "))?;
        writeln!(out, "|")?;
    }
    writeln!(out)
}

fn number(value: Option<f64>) -> String {
    value.map_or("-".to_owned(), |value| format!("{value:.2}"))
}

/// Formats a count with commas between the thousands.
pub fn grouped(count: u32) -> String {
    indicatif::HumanCount(count.into()).to_string()
}
