//! Draws ratios as bars, in SVG.

const ROW_HEIGHT: usize = 22;
const LABEL_WIDTH: f64 = 190.0;
/// The length of a bar at ratio 1.
const UNIT: f64 = 260.0;

pub fn draw(title: &str, bars: &[(&str, f64)]) -> String {
    let longest = bars.iter().map(|bar| bar.1).fold(1.0, f64::max);
    let (width, height) = (LABEL_WIDTH + longest * UNIT + 60.0, (bars.len() + 3) * ROW_HEIGHT);
    let mut svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='{width:.0}' height='{height}' font-family='sans-serif' \
         font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n\
         <text x='8' y='18' font-weight='bold'>{title}</text>\n"
    );
    let peer = LABEL_WIDTH + UNIT;
    svg += &format!("<path d='M{peer} 26V{}' stroke='#999' stroke-dasharray='4'/>\n", height - ROW_HEIGHT);
    svg += &format!("<text x='{peer}' y='{}' text-anchor='middle'>the peer</text>\n", height - 8);
    for (index, (name, ratio)) in bars.iter().enumerate() {
        let (top, length) = (32 + index * ROW_HEIGHT, ratio * UNIT);
        let baseline = top + 13;
        svg += &format!(
            "<text x='8' y='{baseline}'>{name}</text>\
             <rect x='{LABEL_WIDTH}' y='{top}' width='{length:.1}' height='16' fill='#9cc0e6'/>\
             <text x='{}' y='{baseline}'>{ratio:.2}</text>\n",
            LABEL_WIDTH + 4.0
        );
    }
    svg + "</svg>\n"
}
