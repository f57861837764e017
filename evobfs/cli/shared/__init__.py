"""What every command uses: options, help, messages and output."""
