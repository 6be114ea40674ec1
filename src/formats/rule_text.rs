//! Parses gene rules written as text, such as `(b0001 and b0002) or b0003`.

use std::iter::Peekable;

use super::limits::MOST_RULE_BYTES;
use crate::model::{GeneRule, MAX_RULE_DEPTH};

type Rule = GeneRule<String>;

#[derive(Clone, Copy, PartialEq)]
enum Token<'a> {
    Open,
    Close,
    And,
    Or,
    Gene(&'a str),
}

/// Blank text and `()` are no rule. `and` binds tighter than `or`.
pub fn parse(text: &str) -> Result<Option<Rule>, &'static str> {
    if text.len() > MOST_RULE_BYTES {
        return Err("it is too long");
    }
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let mut tokens = spaced.split_whitespace().map(token).peekable();
    let rule = alternatives(&mut tokens, 0)?;
    match tokens.next() {
        None => Ok(rule),
        Some(Token::Close) => Err("it closes a bracket that is not open"),
        Some(_) => Err("it lacks an `and` or `or` between two genes"),
    }
}

/// The genes that an unreadable rule names. A space lost before an operator is the usual slip.
pub fn genes_named(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| c.is_whitespace() || "();,".contains(c));
    let genes = words
        .take(MOST_RULE_BYTES / 10)
        .filter(|word| !word.is_empty() && matches!(token(word), Token::Gene(_)));
    genes.map(|gene| {
        let stem = gene.strip_suffix("and").or(gene.strip_suffix("or"));
        stem.filter(|stem| stem.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(gene)
    })
}

fn token(word: &str) -> Token<'_> {
    match word {
        "(" => Token::Open,
        ")" => Token::Close,
        "and" | "AND" | "And" | "&" | "&&" => Token::And,
        "or" | "OR" | "Or" | "|" | "||" => Token::Or,
        gene => Token::Gene(gene),
    }
}

fn alternatives<'a>(
    tokens: &mut Peekable<impl Iterator<Item = Token<'a>>>,
    depth: usize,
) -> Result<Option<Rule>, &'static str> {
    if matches!(tokens.peek(), None | Some(Token::Close)) {
        return Ok(None);
    }
    let mut options = Vec::new();
    loop {
        let mut subunits = Vec::from_iter(operand(tokens, depth)?);
        while tokens.next_if_eq(&Token::And).is_some() {
            subunits.extend(operand(tokens, depth)?);
        }
        options.extend(Rule::join(Rule::And, subunits));
        if tokens.next_if_eq(&Token::Or).is_none() {
            return Ok(Rule::join(Rule::Or, options));
        }
    }
}

fn operand<'a>(
    tokens: &mut Peekable<impl Iterator<Item = Token<'a>>>,
    depth: usize,
) -> Result<Option<Rule>, &'static str> {
    match tokens.next() {
        Some(Token::Gene(gene)) => Ok(Some(Rule::Gene(gene.to_owned()))),
        Some(Token::Open) if depth >= MAX_RULE_DEPTH => Err("its brackets nest too deeply"),
        Some(Token::Open) => {
            let inner = alternatives(tokens, depth + 1)?;
            match tokens.next() {
                Some(Token::Close) => Ok(inner),
                None => Err("it leaves a bracket open"),
                Some(_) => Err("it lacks an `and` or `or` between two genes"),
            }
        }
        _ => Err("an `and` or `or` in it lacks a gene on one side"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn and_binds_tighter_than_or() {
        let gene = |id: &str| Rule::Gene(id.to_owned());
        let expected = Rule::Or(vec![gene("a"), Rule::And(vec![gene("b.1"), gene("c")])]);
        assert_eq!(parse("a OR b.1 and ((c))"), Ok(Some(expected)));
        assert_eq!(parse(" () "), Ok(None));
    }

    #[test]
    fn refuses_what_has_no_plain_meaning() {
        for text in ["a b", "(a or b", "a)", "a and", "or a", &"(".repeat(100_000)] {
            assert!(parse(text).is_err(), "{text}");
        }
        assert!(genes_named("(a1 and a2and tor)").eq(["a1", "a2", "tor"]));
    }
}
