//! The range of each number of the tuning that could otherwise stall the game or make no sense. A replay carries
//! its tuning, so this too is text from strangers.

use crate::level::migration::document::Node;
use crate::pool_tuning::MAX_CAPACITY;
use crate::source::{Bundle, Problems, Span, limits, within};

const ANY: f64 = limits::NUMBER;

/// Each row gives fields of one section, and their least and greatest value. `*` stands for every entry.
const RANGES: &[(&str, &[&str], f64, f64)] = &[
    ("pools", &["bullets", "shots", "particles"], 1.0, MAX_CAPACITY as f64),
    ("world", &["max_rocks"], 1.0, 192.0),
    ("world", &["max_debris"], 1.0, 512.0),
    ("world", &["cut_delay"], 0.01, 0.5),
    ("world", &["least_radius"], 0.2, 4.0),
    ("world", &["parting_speed", "burst_speed"], 0.0, 50.0),
    ("world", &["cooling"], 0.05, 30.0),
    ("world", &["bounce"], 0.0, 1.0),
    ("world", &["gravity"], 0.0, 200.0),
    ("world", &["debris_life"], 0.1, 30.0),
    ("world", &["shatter_pieces"], 1.0, 32.0),
    ("world", &["reshaping"], 0.5, 30.0),
    ("world", &["camera_stiffness"], 0.1, 100.0),
    ("world", &["camera_radius"], 0.1, 8.0),
    ("ship", &["lives"], 1.0, 99.0),
    ("ship", &["speed", "focus_speed", "hit_radius", "graze", "shove_drag", "beam_bite"], 0.0, ANY),
    ("ship", &["respawn_after", "fly_in", "respawn_shield", "practice_shield"], 0.0, ANY),
    ("ship", &["lock_cosine"], -1.0, 1.0),
    ("tendrils", &["radius", "shortest", "root_follow", "tip_follow"], 0.0, ANY),
    ("weapons.*.fire", &["count"], 0.0, MAX_CAPACITY as f64),
    ("weapons.*.fire", &["range", "width"], 0.0, ANY),
    ("hues.*", &["lasts"], 0.0, ANY),
    ("hues.*.sweep", &["radius", "depth"], 0.0, ANY),
    ("sweeps", &["cost", "start", "shield", "lance_growth", "ring_growth"], 0.0, ANY),
    ("crystals", &["magnet", "reach", "slowest", "fall_rate", "pull_rate"], 0.0, ANY),
    (
        "mobs",
        &["hit_share", "ram_share", "laser_share", "agility", "turn_rate", "stagger", "victory"],
        0.0,
        ANY,
    ),
    ("mobs", &["growth_rate", "knock_back_rate"], 0.0, ANY),
    ("mobs", &["braking", "least_braking"], 0.001, ANY),
    ("steering", &["*"], 0.0, ANY),
    ("acts", &["charge_swell", "track_rate", "warp_shrink", "summon_pace", "spike_live"], 0.0, ANY),
    ("bosses", &["entrance", "mid_boss_entrance", "phase_change", "death", "mid_boss_death"], 0.0, ANY),
    (
        "bosses",
        &["flight", "patience", "shove", "speed", "warp", "arrival_rate", "entrance_growth"],
        0.0,
        ANY,
    ),
    ("bosses", &["gust_at"], 0.01, 1.0),
    ("bosses", &["crystals"], 0.0, 2000.0),
    ("bosses", &["death_drops"], 0.0, 10.0),
    ("rocks", &["health", "blade_advantage"], 0.0, ANY),
    ("score", &["longest_chain"], 0.0, 100_000.0),
    ("difficulties.*", &["health", "rest"], 0.0, ANY),
    ("show", &["tilt"], 0.0, 89.0),
    ("show", &["fov"], 1.0, 170.0),
    ("autopilot", &["reaction_ticks", "horizon_ticks"], 0.0, 3600.0),
    ("autopilot.dodging", &["directions"], 1.0, 360.0),
];

pub fn check(bundle: &Bundle, problems: &mut Problems) {
    let (file, text) = (bundle.tuning(), bundle.text(bundle.tuning()));
    let root = Node::parse(text);
    for &(section, fields, least, most) in RANGES {
        for node in fields.iter().flat_map(|field| root.select(&format!("{section}.{field}"))) {
            let (key, written) = (node.key.as_deref().unwrap_or_default(), &text[node.value.clone()]);
            if let Ok(Err(message)) = ron::from_str(written).map(|value| within(key, value, least..=most)) {
                problems.error(Span::new(file, node.value.clone()), message);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::level::check_tuning;

    const SHIPPED: &str = include_str!("../../../assets/tuning.ron");

    #[test]
    fn every_range_names_a_field_of_the_tuning() {
        let root = Node::parse(SHIPPED);
        for (section, fields, ..) in RANGES {
            for field in *fields {
                assert!(!root.select(&format!("{section}.{field}")).is_empty(), "{section}.{field}");
            }
        }
    }

    #[test]
    fn each_mistake_in_a_tuning_is_reported_at_its_own_line_and_column() {
        let mistakes = [
            ("turn_rate: 420", "turn_rate: ", "-1"),
            ("max_rocks: 64", "max_rocks: ", "0"),
            ("style: \"shot-fan\"", "style: ", "\"shot-fn\""),
        ];
        let text = mistakes.iter().fold(SHIPPED.to_owned(), |text, (right, key, wrong)| {
            text.replace(right, &format!("{key}{wrong}"))
        });
        let report = check_tuning("mine.ron", text.as_bytes()).unwrap_err().to_string();
        for (right, key, _) in mistakes {
            let (line, column) =
                SHIPPED.lines().enumerate().find_map(|(line, text)| Some((line, text.find(right)?))).unwrap();
            let place = format!("mine.ron:{}:{}", line + 1, column + key.len() + 1);
            assert!(report.contains(&place), "{place} is not in:\n{report}");
        }
    }
}
