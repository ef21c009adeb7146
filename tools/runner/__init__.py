"""Python in the reader's browser: what is fetched for it, what the site serves, and what runs."""
