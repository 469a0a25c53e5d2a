"""Reports: one document model, written as HTML, DOCX, PDF or plain text."""
