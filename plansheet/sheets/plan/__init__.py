"""The plan view that every sheet shares: streets, railroad, signal, and their labels."""
