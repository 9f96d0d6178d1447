-- With these, neither a start nor retention has to pass over millions of minute values.
create index journal_of_thinnings on journal (position) where type = 'thinning';
create index journal_by_expiry on journal (expires, time);
create index plans_by_position on plans (position, time);
