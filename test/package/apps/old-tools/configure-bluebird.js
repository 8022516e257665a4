Promise.config({ warnings: { wForgottenReturn: false } });
