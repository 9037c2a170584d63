class Account {
    public static final long LIMIT = 5000;
    private transient java.lang.String[] notes, drafts;

    public static final long limit() { return LIMIT; }

    public synchronized void deposit(long amount) throws Frozen {
        balance = balance + amount;
        log("deposit", amount);
    }
}
