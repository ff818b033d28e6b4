//! Lays the result out as a person would: a list stays on one line if it is short and simple.

const WIDTH: usize = 100;
const INDENT: &str = "    ";

pub enum Step {
    Plain(String),
    /// A list of steps, with what comes before its `[` and after its `]`.
    List {
        before: String,
        steps: Vec<Step>,
        after: &'static str,
    },
}

pub fn file(notes: &[String], entry: Option<&str>, patterns: &[Step]) -> String {
    let mut text =
        String::from("// Imported from BulletML: times are ticks, and speeds are pixels a tick.\n");
    text.extend(notes.iter().map(|note| format!("// {note}\n")));
    text += "(\n    version: 1,\n    units: BulletML,\n";
    text.extend(entry.map(|entry| format!("    entry: \"{entry}\",\n")));
    text += "    patterns: {\n";
    for pattern in patterns {
        pattern.write(&mut text, 2);
    }
    text + "    },\n)"
}

impl Step {
    fn write(&self, text: &mut String, depth: usize) {
        let margin = INDENT.repeat(depth);
        match self {
            Self::Plain(step) => *text += &format!("{margin}{step},\n"),
            Self::List { before, steps, after } => {
                let line = one_line(steps).map(|steps| format!("{margin}{before}[{steps}]{after},\n"));
                if let Some(line) = line.filter(|line| line.len() <= WIDTH) {
                    *text += &line;
                } else {
                    *text += &format!("{margin}{before}[\n");
                    steps.iter().for_each(|step| step.write(text, depth + 1));
                    *text += &format!("{margin}]{after},\n");
                }
            }
        }
    }
}

fn one_line(steps: &[Step]) -> Option<String> {
    let plain = steps.iter().map(|step| match step {
        Step::Plain(step) => Some(step.as_str()),
        Step::List { .. } => None,
    });
    Some(plain.collect::<Option<Vec<_>>>()?.join(", "))
}
