"""From a row of facts to a record that follows the rules."""
