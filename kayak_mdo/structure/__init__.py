"""The skin that a boat needs, and what it weighs: lay-ups, the boat as a beam, and its panels."""
