//! Draws a bar chart.

const LABEL_WIDTH: f64 = 130.0;
const BAR_WIDTH: f64 = 420.0;
const ROW_HEIGHT: usize = 26;

/// Each bar has a label, a value, and a colour.
pub(crate) fn svg(title: &str, bars: &[(String, f64, &str)]) -> String {
    let (longest, height) =
        (bars.iter().map(|bar| bar.1).fold(1.0, f64::max), ROW_HEIGHT * (bars.len() + 2));
    let bar = |(row, (label, value, colour)): (usize, &(String, f64, &str))| {
        let (top, width) = (ROW_HEIGHT * (row + 1) + 12, value / longest * BAR_WIDTH);
        let (baseline, label_end, value_start) =
            (top + 15, LABEL_WIDTH - 8.0, LABEL_WIDTH + width + 6.0);
        format!(
            r#"<text x="{label_end}" y="{baseline}" text-anchor="end">{label}</text>
<rect x="{LABEL_WIDTH}" y="{top}" width="{width:.0}" height="20" fill="{colour}"/>
<text x="{value_start:.0}" y="{baseline}">{value:.1}</text>
"#
        )
    };
    let bars: String = bars.iter().enumerate().map(bar).collect();
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="600" height="{height}" font-family="sans-serif" font-size="14">
<rect width="100%" height="100%" fill="white"/>
<text x="10" y="22" font-weight="bold">{title}</text>
{bars}</svg>
"#
    )
}
