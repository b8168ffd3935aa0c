"""Forwarding modules alone: the names that the commands and workflow folders of release afcd98b use."""
