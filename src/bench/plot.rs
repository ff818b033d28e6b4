//! Results as an SVG plot of time against bullets, both on logarithmic scales.

use plotters::prelude::*;

use super::table::grouped;
use super::{BUDGET_MS, Error, Results, Row};

type Column = fn(&Row) -> Option<f64>;

/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const LINES: [(&str, RGBColor, Column); 4] = [
    ("frame", RGBColor(213, 94, 0), |row| row.frame_ms),
    ("tick", RGBColor(0, 114, 178), |row| Some(row.tick_ms)),
    ("bare move and query", RGBColor(0, 158, 115), |row| Some(row.bare_ms)),
    ("CPU share of the tick", RGBColor(204, 121, 167), |row| Some(row.cpu_ms)),
];

pub fn plot(results: &Results) -> Result<String, Error> {
    let points = |column: Column| {
        results.results.iter().filter_map(move |row| Some((f64::from(row.bullets), column(row)?.max(1e-3))))
    };
    let all = || LINES.iter().flat_map(|line| points(line.2));
    let span = |values: &mut dyn Iterator<Item = f64>| {
        let (least, most) =
            values.fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)));
        least / 1.3..most * 1.3
    };
    let counts = span(&mut all().map(|point| point.0));
    let times = span(&mut all().map(|point| point.1).chain([BUDGET_MS]));
    // Room for the legend under the lines.
    let times = times.start * (times.start / times.end).powf(0.4)..times.end;

    let mut svg = String::new();
    let page = SVGBackend::with_string(&mut svg, (800, 480)).into_drawing_area();
    page.fill(&WHITE)?;
    let kind = if results.conditions.software { " (software)" } else { "" };
    let mut chart = ChartBuilder::on(&page)
        .caption(format!("{}{kind}", results.conditions.adapter), ("sans-serif", 20))
        .margin(16)
        .x_label_area_size(44)
        .y_label_area_size(56)
        .build_cartesian_2d(counts.clone().log_scale(), times.log_scale())?;
    chart
        .configure_mesh()
        .light_line_style(RGBColor(243, 243, 243))
        .bold_line_style(RGBColor(210, 210, 210))
        .label_style(("sans-serif", 15))
        .x_desc("live bullets")
        .y_desc("milliseconds")
        .x_label_formatter(&|count| grouped(count.round() as u32))
        .draw()?;

    let key =
        |colour: RGBColor| move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2));
    for (name, colour, column) in LINES {
        let line = LineSeries::new(points(column), colour.filled().stroke_width(2)).point_size(3);
        chart.draw_series(line)?.label(name).legend(key(colour));
    }
    let budget = LineSeries::new([(counts.start, BUDGET_MS), (counts.end, BUDGET_MS)], BLACK);
    chart.draw_series(budget)?.label("60 Hz").legend(key(BLACK));
    let mut legend = chart.configure_series_labels();
    legend
        .position(SeriesLabelPosition::LowerRight)
        .label_font(("sans-serif", 15))
        .background_style(WHITE)
        .draw()?;
    page.present()?;
    drop((chart, page));
    Ok(svg)
}
