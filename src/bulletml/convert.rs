//! Translates BulletML's elements to steps.

use roxmltree::Node;

use super::formula::{Formula, parameter_names, parameters_in};
use super::grammar::{FIRE_BODY, REPEAT_BODY, first_of};
use super::labels::{Definition, Labels, is_top};
use super::layout::Step;
use super::{MAX_ERRORS, XmlError, child, children, suggestion, tag};
use crate::pattern::DEFAULT_ENTRY;
use crate::source::PREFIX_SEPARATOR;

pub fn patterns(root: Node, entry: Option<&str>) -> Result<Vec<Step>, Vec<XmlError>> {
    let prefix = entry.map(|entry| format!("{entry}{PREFIX_SEPARATOR}")).unwrap_or_default();
    let labels = Labels::collect(root, &prefix);
    let mut converter =
        Converter { labels: &labels, horizontal: false, parameters: Vec::new(), errors: Vec::new() };
    converter.horizontal = converter.kind(root, &["none", "vertical", "horizontal"]) == "horizontal";
    let mut patterns = vec![converter.entry(entry.unwrap_or(DEFAULT_ENTRY))];
    patterns.extend(labels.definitions.iter().filter_map(|definition| converter.pattern(definition)));
    converter.errors.sort_by_key(|error| error.bytes.start);
    converter.errors.dedup_by_key(|error| error.bytes.start);
    if converter.errors.is_empty() { Ok(patterns) } else { Err(converter.errors) }
}

struct Converter<'l, 'a, 'x> {
    labels: &'l Labels<'a, 'x>,
    horizontal: bool,
    /// What to write for `$1`, `$2` and so on.
    parameters: Vec<String>,
    errors: Vec<XmlError>,
}

/// A bullet's part of a `Fire`.
#[derive(Default)]
struct Bullet {
    heading: Option<String>,
    speed: Option<String>,
    script: Vec<Step>,
}

fn call(name: &str, arguments: &[String]) -> String {
    if arguments.is_empty() { format!("\"{name}\"") } else { format!("\"{name}({})\"", arguments.join(", ")) }
}

fn run(name: &str, arguments: &[String]) -> Step {
    Step::Plain(format!("Run({})", call(name, arguments)))
}

/// The fields that have a value, as in `heading: 90, speed: 2`.
fn fields<const N: usize>(fields: [(&str, Option<String>); N]) -> String {
    let given = fields.into_iter().filter_map(|(name, value)| Some(format!("{name}: {}", value?)));
    given.collect::<Vec<_>>().join(", ")
}

/// libBulletML runs a bullet's own actions before those that it refers to.
fn actions_of<'a, 'x>(bullet: Node<'a, 'x>) -> impl Iterator<Item = Node<'a, 'x>> {
    children(bullet, "action").chain(children(bullet, "actionRef"))
}

/// libBulletML takes a parameter that is not given to be 1.
fn missing_parameter() -> String {
    "1".into()
}

impl<'l, 'a, 'x> Converter<'l, 'a, 'x> {
    /// The pattern that runs all the `top` actions side by side.
    fn entry(&self, name: &str) -> Step {
        let tops = self.labels.definitions.iter().filter(|definition| is_top(definition.element));
        let mut steps: Vec<_> =
            tops.map(|top| run(&top.name, &vec![missing_parameter(); top.parameters])).collect();
        if steps.len() > 1 {
            let branch = |step| Step::List { before: String::new(), steps: vec![step], after: "" };
            let branches = steps.into_iter().map(branch).collect();
            steps = vec![Step::List { before: "Parallel(".into(), steps: branches, after: ")" }];
        }
        Step::List { before: format!("\"{name}\": "), steps, after: "" }
    }

    /// A bullet's pattern is its script; its heading and speed are written wherever it is fired.
    fn pattern(&mut self, definition: &Definition<'a, 'x>) -> Option<Step> {
        let element = definition.element;
        self.parameters = parameter_names(definition.parameters);
        let steps = if tag(element) == "bullet" {
            actions_of(element).next()?;
            self.script(element)
        } else {
            self.translate(element)
        };
        Some(Step::List {
            before: format!("{}: ", call(&definition.name, &self.parameters)),
            steps,
            after: "",
        })
    }

    fn steps(&mut self, element: Node<'a, 'x>) -> Vec<Step> {
        if FIRE_BODY.contains(&tag(element)) {
            return self.shoot(element, None);
        }
        self.run_if_defined(element).unwrap_or_else(|| self.translate(element))
    }

    fn all_steps(&mut self, elements: impl Iterator<Item = Node<'a, 'x>>) -> Vec<Step> {
        elements.flat_map(|element| self.steps(element)).collect()
    }

    /// An element that is a pattern of its own, though it lies inside another, is written out only once.
    fn run_if_defined(&self, element: Node) -> Option<Vec<Step>> {
        let definition = self.labels.definition_at(element)?;
        Some(vec![run(&definition.name, &parameter_names(definition.parameters))])
    }

    fn translate(&mut self, element: Node<'a, 'x>) -> Vec<Step> {
        let step = match tag(element) {
            "action" => return self.all_steps(element.children()),
            "fire" => return self.fire(element),
            "actionRef" | "fireRef" => self.reference(element).map(|(target, arguments)| {
                run(&target.name, &arguments.into_iter().map(|argument| argument.0).collect::<Vec<_>>())
            }),
            "repeat" => self.repeat(element),
            "wait" => Some(Step::Plain(format!("Wait({})", self.formula(element)))),
            "vanish" => Some(Step::Plain("Vanish".into())),
            "changeDirection" => self.required(element, &["direction"]).and_then(|to| {
                let to = self.heading(to);
                self.change("Turn", format!("to: {to}"), element)
            }),
            "changeSpeed" => self.required(element, &["speed"]).and_then(|to| {
                let to = self.speed(to);
                self.change("Speed", format!("to: {to}"), element)
            }),
            "accel" => self.accel(element),
            _ => None,
        };
        step.into_iter().collect()
    }

    fn repeat(&mut self, element: Node<'a, 'x>) -> Option<Step> {
        let times = self.required(element, &["times"])?;
        let body = self.required(element, REPEAT_BODY)?;
        Some(Step::List {
            before: format!("Repeat({}, ", self.formula(times)),
            steps: self.all_steps(body.next_siblings()),
            after: ")",
        })
    }

    fn change(&mut self, step: &str, goal: String, element: Node<'a, 'x>) -> Option<Step> {
        let term = self.required(element, &["term"])?;
        Some(Step::Plain(format!("{step}({goal}, over: {})", self.formula(term))))
    }

    fn accel(&mut self, element: Node<'a, 'x>) -> Option<Step> {
        let (across, down) = (child(element, "horizontal"), child(element, "vertical"));
        let (x, y) = if self.horizontal { (down, across) } else { (across, down) };
        x.or(y)?;
        let goal = fields([("x", x.map(|x| self.speed(x))), ("y", y.map(|y| self.speed(y)))]);
        self.change("Drift", goal, element)
    }

    fn fire(&mut self, fire: Node<'a, 'x>) -> Vec<Step> {
        let Some(bullet) = self.required(fire, FIRE_BODY) else { return Vec::new() };
        let mut steps = self.shoot(bullet, Some(fire));
        steps.extend(self.all_steps(bullet.next_siblings().skip(1)));
        steps
    }

    /// Fires a `<bullet>` or a `<bulletRef>`. If it gives no heading or speed, it takes those of the `<fire>` that
    /// it is the first bullet of. Any other bullet takes those of the last bullet.
    fn shoot(&mut self, element: Node<'a, 'x>, fire: Option<Node<'a, 'x>>) -> Vec<Step> {
        let mut steps = Vec::new();
        let bullet = if tag(element) == "bullet" {
            let defined = actions_of(element).next().and(self.run_if_defined(element));
            Bullet { script: defined.unwrap_or_else(|| self.script(element)), ..self.launch(element) }
        } else {
            self.referred_bullet(element, &mut steps).unwrap_or_default()
        };
        // The bullet's values override the fire's, but a sequence on the bullet counts from the fire's.
        let own = fire.map(|fire| self.launch(fire)).unwrap_or_default();
        let start = |own: &Option<String>, bullet: &Option<String>| {
            own.clone().filter(|_| bullet.as_ref().is_some_and(|setting| setting.starts_with("Sequence")))
        };
        let start = fields([
            ("heading", start(&own.heading, &bullet.heading)),
            ("speed", start(&own.speed, &bullet.speed)),
        ]);
        if !start.is_empty() {
            steps.push(Step::Plain(format!("StartFrom({start})")));
        }
        let then = (!bullet.script.is_empty()).then(String::new);
        let as_last_shot = || fire.is_none().then(|| "Sequence(0)".to_owned());
        let heading = bullet.heading.or(own.heading).or_else(as_last_shot);
        let speed = bullet.speed.or(own.speed).or_else(as_last_shot);
        let before = format!("Fire({}", fields([("heading", heading), ("speed", speed), ("then", then)]));
        steps.push(if bullet.script.is_empty() {
            Step::Plain(before + ")")
        } else {
            Step::List { before, steps: bullet.script, after: ")" }
        });
        steps
    }

    /// Adds to `steps` a `Let` for each argument that the heading or speed needs and that is not simple.
    fn referred_bullet(&mut self, reference: Node<'a, 'x>, steps: &mut Vec<Step>) -> Option<Bullet> {
        let (target, arguments) = self.reference(reference)?;
        let launch = ["direction", "speed"].into_iter().filter_map(|name| child(target.element, name));
        let needed: Vec<_> = launch.flat_map(parameters_in).collect();
        let arguments = arguments.into_iter().zip(1..).map(|(argument, number)| {
            if argument.is_simple() || !needed.contains(&number) {
                return argument.0;
            }
            steps.push(Step::Plain(format!("Let(\"a{number}\", {argument})")));
            format!("a{number}")
        });
        let callers = std::mem::replace(&mut self.parameters, arguments.collect());
        let script = actions_of(target.element).next().map(|_| run(&target.name, &self.parameters));
        let bullet = Bullet { script: script.into_iter().collect(), ..self.launch(target.element) };
        self.parameters = callers;
        Some(bullet)
    }

    fn launch(&mut self, element: Node<'a, 'x>) -> Bullet {
        let heading = child(element, "direction").map(|direction| self.heading(direction));
        Bullet { heading, speed: child(element, "speed").map(|speed| self.speed(speed)), script: Vec::new() }
    }

    fn script(&mut self, bullet: Node<'a, 'x>) -> Vec<Step> {
        let mut script = Vec::new();
        for (index, action) in actions_of(bullet).enumerate() {
            script.extend((index > 0).then(|| Step::Plain("NextTick".into())));
            script.extend(self.steps(action));
        }
        script
    }

    /// What is referred to, and exactly as many arguments as it uses.
    fn reference(&mut self, element: Node<'a, 'x>) -> Option<(&'l Definition<'a, 'x>, Vec<Formula>)> {
        if self.errors.len() >= MAX_ERRORS {
            return None;
        }
        let target =
            self.labels.resolve(element).map_err(|it| self.errors.push(XmlError::at(element, it))).ok()?;
        let mut arguments: Vec<_> = children(element, "param").map(|param| self.formula(param)).collect();
        arguments.resize(target.parameters, Formula(missing_parameter()));
        Some((target, arguments))
    }

    fn heading(&mut self, element: Node) -> String {
        let (kind, amount) =
            (self.kind(element, &["aim", "absolute", "relative", "sequence"]), self.formula(element));
        setting(kind, if kind == "absolute" && self.horizontal { amount.minus(90.0) } else { amount })
    }

    fn speed(&mut self, element: Node) -> String {
        let (kind, amount) =
            (self.kind(element, &["absolute", "relative", "sequence"]), self.formula(element));
        setting(kind, if tag(element) == "horizontal" && self.horizontal { amount.negated() } else { amount })
    }

    /// The element's `type`, by default the first of `known`.
    fn kind(&mut self, element: Node, known: &[&'static str]) -> &'static str {
        let given = element.attribute("type").map_or(known[0], str::trim);
        known.iter().copied().find(|kind| *kind == given).unwrap_or_else(|| {
            let hint = suggestion(given, known.iter().copied());
            self.errors
                .push(XmlError::at(element, format!("<{}> has no type `{given}`{hint}", tag(element))));
            known[0]
        })
    }

    fn formula(&mut self, element: Node) -> Formula {
        Formula::read(element, &self.parameters).unwrap_or_else(|message| {
            self.errors.push(XmlError::at(element, message));
            Formula(missing_parameter())
        })
    }

    /// Like `first_of`, but reports that there is none.
    fn required(&mut self, parent: Node<'a, 'x>, names: &[&'static str]) -> Option<Node<'a, 'x>> {
        let found = first_of(parent, names);
        if found.is_none() {
            self.errors
                .push(XmlError::at(parent, format!("<{}> needs <{}>", tag(parent), names.join("> or <"))));
        }
        found
    }
}

fn setting(kind: &str, amount: Formula) -> String {
    match kind {
        "aim" => format!("Aim({amount})"),
        "relative" => format!("Relative({amount})"),
        "sequence" => format!("Sequence({amount})"),
        _ => amount.to_string(),
    }
}
