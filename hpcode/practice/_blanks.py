"""The one-hour page's main functions, blanked down to their signatures and their steps."""

_TEXTS = '''
def sum_rate(H_eq, F, snr_db):
    """The sum rate in bit/s/Hz, as one number.

    H_eq is (K, N_t), and the precoder F is (N_t, K).
    """
    # Find the power with which each user k hears each symbol l: (K, K).
    # A user's signal is the power of its own symbol.
    # Its interference is the power of all the other symbols that it hears.
    # The noise is K / rho, where rho is the SNR as a ratio, not in dB.
    # Add up Shannon's rate, in bits, over the users.
    raise NotImplementedError


def with_zf_baseband(H_eq, F_rf):
    """The whole precoder (N_t, K) for an analog precoder (N_t, N_RF).

    H_eq is (K, N_t). There may be more chains than users.
    """
    # Find the small channel H_BB that the chains see: (K, N_RF).
    # The baseband precoder is its pseudo-inverse: (N_RF, K).
    # Put the analog and baseband precoders together, and scale the whole
    # so that its squared norm is K, as at_full_power does.
    raise NotImplementedError


def exact_factors(F_opt):
    """Two chains for each user, and the baseband that rebuilds F_opt.

    F_opt is (N_t, K). Returns the analog columns (N_t, 2K) and the
    baseband rows (2K, K), whose product is F_opt.
    """
    # Let c_k be the largest modulus in column k of the target.
    # For each entry, find the angle delta whose cosine is the entry's
    # modulus over 2 c_k.
    # User k's two halves are the phases of its column (use phases),
    # turned back by delta in one half and forward by delta in the other.
    # Each half's baseband row holds c_k in column k, and zeros elsewhere.
    raise NotImplementedError


def hac_fhp(F_opt, rf_chains):
    """Algorithm 1: from the target (N_t, K) to F_RF (N_t, N_RF)."""
    # Step 1. Factor the target with exact_factors, into analog columns
    #   (N_t, 2K) and baseband rows (2K, K).
    # Step 2. Find the distance between every two columns a and b, which
    #   is 1 over their overlap |a^H b|. Put each in a cluster of its own.
    # Step 3. While there are more than rf_chains clusters, merge the two
    #   nearest (combinations lists the pairs). The distance between two
    #   clusters is the mean over all pairs with one member in each.
    # Step 4. For each cluster, add up its members' contributions, each
    #   an analog column times its baseband row: (N_t, K). The new chain
    #   has the phases of the sum's first left singular vector (use
    #   left_vectors and phases). Return the new chains, as columns.
    raise NotImplementedError


def ao_shp(F_opt, labels):
    """Algorithm 2. F_opt is (N_t, K), and antenna i is on chain labels[i].

    Returns F_RF (N_t, N_RF), the centres U_BB (N_RF, K) and v.
    """
    # The chains are numbered from 0, and each has M = N_t / N_RF antennas.
    # The samples are the rows of sqrt(M) U_opt, where U_opt holds the
    # target's left singular vectors (use left_vectors): (N_t, K).
    # Step 1. For each chain, stack its antennas' samples: (M, K). Start
    #   those antennas with the phases of the first left singular vector
    #   (use phases). F_RF is complex, and is 0 where there is no wire.
    # Step 2. Move the centres to the matrix with orthonormal columns that
    #   is nearest to F_RF^H U_opt (use procrustes).
    # Step 3. Turn the phases. If antenna i is on chain n, give entry
    #   (i, n) of F_RF the phase of s_i c_n^H. The others stay 0.
    # Step 4. Compute v, the squared norm of the samples less F_RF U_BB.
    #   If this was the first pass, or v fell by at least 0.001, go back
    #   to step 2.
    # Step 5. Return F_RF, the centres and v.
    raise NotImplementedError


def distances(samples, centres):
    """The phase-blind distance from each sample to each centre.

    The samples (N_t, K) and centres (N_RF, K) are rows, of any length.
    Returns (N_t, N_RF).
    """
    # Find the squared norm of each sample s, and of each centre c.
    # Find the overlap |s c^H| of every sample with every centre.
    # The distance is the two squared norms, less twice the overlap.
    raise NotImplementedError


def take_turns(cost):
    """Share out the antennas (rows of cost) among the chains (columns).

    cost is (N_t, N_RF). Returns each antenna's chain, as integers (N_t,).
    """
    # Every antenna starts free.
    # The chains take turns, from chain 0 up, round after round.
    # In its turn, a chain takes the one free antenna that costs it least.
    # Stop when no antenna is free. Leave cost as you found it.
    raise NotImplementedError


def mkm_ahp(F_opt, rf_chains, rng):
    """Algorithm 3. F_opt is (N_t, K), and rng is a NumPy Generator.

    Returns F_RF (N_t, N_RF), and the chain of each antenna (N_t,).
    """
    # Step 1. Form the samples, the rows of sqrt(M) U_opt, just as ao_shp
    #   does (use left_vectors). M is N_t / N_RF.
    # Step 2. Draw a complex Gaussian matrix (N_RF, K) from rng, and make
    #   its columns orthonormal (use procrustes). Its rows are the centres.
    # Step 3. Find the distance from every sample to every centre (use
    #   distances).
    # Step 4. Let the chains pick their antennas (use take_turns).
    # Step 5. Run ao_shp on the target with this wiring, to get a new
    #   F_RF, new centres and the objective v.
    # Step 6. If this was the first pass, or v is at least 0.001 below
    #   that of the pass before, go back to step 3.
    # Step 7. Return the F_RF and the wiring of the pass with the lowest v,
    #   which is not always the last.
    raise NotImplementedError
'''

#: Each function's name, and the text that takes its place. The site's build imports this.
BLANKS = {text[len("def ") : text.index("(")]: text for text in _TEXTS.strip().split("\n\n\n")}
