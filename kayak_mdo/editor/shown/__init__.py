"""What the page is sent: words, figures and pictures. Nothing here changes a design."""
