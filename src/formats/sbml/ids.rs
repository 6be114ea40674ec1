//! SBML ids allow few characters and share one namespace, so tools escape and prefix them.

pub fn metabolite(id: &str) -> String {
    without_prefix(unescape(id), "M_")
}

pub fn reaction(id: &str) -> String {
    without_prefix(unescape(id), "R_")
}

pub fn gene(id: &str) -> String {
    without_prefix(unescape(&id.replace("__SBML_DOT__", ".")), "G_")
}

fn without_prefix(id: String, prefix: &str) -> String {
    id.strip_prefix(prefix).map(str::to_owned).unwrap_or(id)
}

/// Turns each `__NN__` into the character with that code.
fn unescape(id: &str) -> String {
    let mut plain = String::with_capacity(id.len());
    let mut rest = id;
    while let Some(start) = rest.find("__") {
        let after_digits = rest[start + 2..].trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &rest[start + 2..rest.len() - after_digits.len()];
        match (digits.parse().ok().and_then(char::from_u32), after_digits.strip_prefix("__")) {
            (Some(character), Some(tail)) => {
                plain.push_str(&rest[..start]);
                plain.push(character);
                rest = tail;
            }
            _ => {
                plain.push_str(&rest[..=start]);
                rest = &rest[start + 1..];
            }
        }
    }
    plain + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn decodes_ids() {
        assert_eq!(super::metabolite("M_glc__D__91__c__93__"), "glc__D[c]");
        assert_eq!(super::reaction("R_a___45__b__99999999999__"), "a_-b__99999999999__");
        assert_eq!(super::gene("G_10__SBML_DOT__1"), "10.1");
    }
}
