"""A whole deck, read and punched: an MCP3 deck, segment definitions or bare operations."""
