//! Random histories of publishing, keeping, correcting and settling, against a cost model of the test's own.

use std::cmp::{max, min};

use jiff::civil::{Date, date};
use rust_decimal::{Decimal, RoundingStrategy};

use crate::support::*;

const HISTORIES: u64 = 8;
const STEPS: usize = 9;

/// Heat in 2024: 7 % VAT until 31 March, then 19 %.
#[derive(Clone, Debug)]
struct Terms {
    index: i64,
    fixed: i64,
    discount: i64,
    minimum: i64,
    vat: Option<i64>,
    at_end: bool,
    /// These change no amount.
    names: u32,
    title: u32,
}

struct Customer {
    kwh: i64,
    from: Date,
    to: Date,
}

impl Terms {
    fn file(&self) -> String {
        let Self { index, fixed, discount, minimum, title, .. } = self;
        let letter = char::from(b'a' + self.names as u8);
        let vat = self.vat.map(|rate| format!("vat = {rate}")).unwrap_or_default();
        let vat_change = if self.at_end { "at-end" } else { "split" };
        format!(
            r#"format = 1
            title = "Tarif {title}"
            kind = "heat"
            issuer = {{ name = "Werk" }}
            {vat}
            billing = {{ vat_change = "{vat_change}" }}
            values.I = {{ base = 100 }}
            quantities.q{letter} = {{ unit = "kWh" }}
            prices.A{letter} = {{ unit = "ct/kWh", per = "q{letter}", base = 9.37, formula = "A{letter}0 * I/I0", min_amount = {minimum} }}
            prices.GP = {{ unit = "EUR/a", net = {fixed} }}
            discounts.d = {{ percent = {discount}, prices = ["GP"] }}
            periods = [{{ from = 2024-01-01, to = 2024-12-31, values.I = {index} }}]"#
        )
    }

    /// Gross, and not rounded but for the unit price.
    fn cost(&self, customer: &Customer) -> Decimal {
        let days = |from: Date, to: Date| Decimal::from(max(0, to.duration_since(from).as_hours() / 24 + 1));
        let all = days(customer.from, customer.to);
        let year = all / Decimal::from(366);
        let cents = Decimal::new(937 * self.index, 4)
            .round_dp_with_strategy(2, RoundingStrategy::MidpointAwayFromZero);
        let energy = max(cents * Decimal::new(customer.kwh, 2), Decimal::from(self.minimum) * year);
        let net = energy + Decimal::new(self.fixed * (100 - self.discount), 2) * year;
        let reduced = days(customer.from, min(customer.to, date(2024, 3, 31))) / all;
        let rate = match self.vat {
            Some(rate) => Decimal::from(rate),
            None if self.at_end && customer.to.month() > 3 => Decimal::from(19),
            None => Decimal::from(19) - Decimal::from(12) * reduced,
        };
        net * (Decimal::ONE + rate / Decimal::ONE_HUNDRED)
    }

    fn revise(&mut self, random: &mut fastrand::Rng) {
        match random.u8(0..8) {
            0..=2 => self.index = random.i64(80..130),
            3 => self.fixed = random.i64(100..400),
            4 => self.discount = random.i64(1..30),
            5 => self.minimum = random.i64(1..1500),
            6 => self.vat = random.choice([None, Some(7), Some(19)]).unwrap(),
            _ => self.at_end = !self.at_end,
        }
    }
}

fn customers(random: &mut fastrand::Rng) -> Vec<Customer> {
    let (first, last) = (date(2024, 1, 1), date(2024, 12, 31));
    let mut day = || date(2024, random.i8(1..=12), random.i8(1..=28));
    let (a, b) = (day(), day());
    let times = [(first, last), (first, day()), (day(), last), (min(a, b), max(a, b))];
    times.map(|(from, to)| Customer { kwh: random.i64(0..30_000), from, to }).into()
}

/// Answers the program's question truthfully: all invoices used version 1.
fn settle(project: &Project, waives: bool) {
    let waive = if waives { "--waive-charges" } else { "" };
    let command =
        format!("letters t.toml --customers list --correction --no-enclosure --date 2025-01-10 {waive}");
    let mut run = project.run(&command);
    if run.stderr.contains("--billed-version") {
        run = project.run(&format!("{command} --billed-version 1"));
    }
    if !run.stderr.contains("corrects no earlier version") && !run.stderr.contains("with other amounts") {
        run.ok();
    }
}

/// The sum of a column over all files of this name, for one customer.
fn total(project: &Project, file: &str, column: &str, id: usize) -> Decimal {
    let mut sum = Decimal::ZERO;
    for (_, bytes) in project.snapshot("out").iter().filter(|(path, _)| path.ends_with(file)) {
        let mut reader = csv::Reader::from_reader(bytes.as_slice());
        let at = reader.headers().unwrap().iter().position(|header| header == column).unwrap();
        for row in reader.records().map(Result::unwrap).filter(|row| row[0] == id.to_string()) {
            sum += row[at].parse::<Decimal>().unwrap();
        }
    }
    sum
}

#[test]
fn payments_settlements_and_waivers_add_up_to_the_final_cost() {
    let (mut credits, mut waivers) = (0, 0);
    for seed in 0..HISTORIES {
        let mut random = fastrand::Rng::with_seed(seed);
        let customers = customers(&mut random);
        let rows = customers.iter().enumerate().map(|(id, Customer { kwh, from, to })| {
            format!("{id},Kim Beispiel,Weg 1,12345,Ort,{kwh},{from},{to}\n")
        });
        let list = format!(
            "id,name,street,postcode,city,Verbrauch,supply_from,supply_to\n{}",
            rows.collect::<String>()
        );
        let billed = Terms {
            index: 100,
            fixed: 200,
            discount: 10,
            minimum: 300,
            vat: None,
            at_end: false,
            names: 0,
            title: 0,
        };
        let project = Project::empty().and("list", list).and("t.toml", billed.file());
        project.ok("publish t.toml");

        let (mut written, mut published, mut settlements) = (billed.clone(), vec![billed.clone()], 1);
        for _ in 0..STEPS {
            let step = random.u8(0..10);
            match step {
                0..=4 => written.revise(&mut random),
                5 => written.title += 1,
                6 => written.names += 1,
                _ => {
                    settle(&project, step == 7);
                    settlements += 1;
                    continue;
                }
            }
            project.write("t.toml", written.file());
            if random.u8(0..4) == 0 {
                project.ok("keep t.toml --on 2024-01-01");
            } else if project.ok("publish t.toml --reason Berichtigt").contains("published t") {
                published.push(written.clone());
            }
        }
        settle(&project, random.bool());

        // Two costs of up to six rounded lines each, and the VAT of each settlement at two rates.
        let rounding = Decimal::new(8 + settlements, 2);
        for (id, customer) in customers.iter().enumerate() {
            let paid = billed.cost(customer) + total(&project, "billing.csv", "gross", id);
            let waived = total(&project, "manifest.csv", "waived_gross", id);
            let rest = paid + waived - published.last().unwrap().cost(customer);
            assert!(rest.abs() <= rounding, "seed {seed}, customer {id}: {rest} in {published:#?}");
            let cheapest = published.iter().map(|terms| terms.cost(customer)).min().unwrap();
            assert!(paid >= cheapest - rounding && waived >= Decimal::ZERO, "seed {seed}, customer {id}");
            credits += usize::from(paid < billed.cost(customer));
            waivers += usize::from(waived > Decimal::ZERO);
        }
    }
    assert!(credits > 3 && waivers > 3, "the histories are too tame: {credits} credits, {waivers} waivers");
}
